"""Many fits at once: order searches, backtests, simulation studies and panels."""
