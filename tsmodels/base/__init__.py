"""What every model shares: data in, one estimation path, and one Results out."""
