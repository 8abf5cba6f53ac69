"""Plant seeded faults in a copy of the package, one at a time, and count those the tests catch.

It needs to know which tests reach which line::

    pytest -n auto --cov --cov-context=test
    python tests/mutate.py --count 48 --seed 0

The compiled loops are left out, since each fault in them would take a build.
"""

import argparse
import ast
import random
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import coverage

ROOT = Path(__file__).parent.parent
SWAPS = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.Lt: ast.GtE,
    ast.LtE: ast.Gt,
    ast.Gt: ast.LtE,
    ast.GtE: ast.Lt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.And: ast.Or,
    ast.Or: ast.And,
}
# A fault that so many of the tests that reach it miss counts as missed.
MOST_TESTS = 150


def sites(node, inside=False):
    """The nodes in function bodies that can be changed, outside error messages."""
    if isinstance(node, ast.Raise | ast.JoinedStr | ast.arguments):
        return
    operator = node.ops[0] if isinstance(node, ast.Compare) else getattr(node, "op", None)
    is_number = isinstance(node, ast.Constant) and type(node.value) in (int, float)
    if inside and (type(operator) in SWAPS or is_number):
        yield node
    for child in ast.iter_child_nodes(node):
        yield from sites(child, inside or isinstance(node, ast.FunctionDef))


def spoil(node):
    if isinstance(node, ast.Constant):
        node.value = node.value + 1 if isinstance(node.value, int) else 2 * node.value + 1
    elif isinstance(node, ast.Compare):
        node.ops[0] = SWAPS[type(node.ops[0])]()
    else:
        node.op = SWAPS[type(node.op)]()


def mutants(count, seed):
    """Each as its file, its statement's lines, the file's new text, and what changed."""
    paths = sorted(p for p in ROOT.glob("tsmodels/**/*.py") if not p.stem.endswith("_loops"))
    every = [(p, k) for p in paths for k, _ in enumerate(sites(ast.parse(p.read_bytes())))]
    for path, position in random.Random(seed).sample(every, count):
        tree = ast.parse(path.read_bytes())
        node = list(sites(tree))[position]
        before = ast.unparse(node)
        spoil(node)
        around = [s for s in ast.walk(tree) if isinstance(s, ast.stmt) and s.lineno <= node.lineno]
        lines = range(max(statement.lineno for statement in around), node.end_lineno + 1)
        yield path, lines, ast.unparse(tree), f"{before[:45]} -> {ast.unparse(node)[:45]}"


def tests_reaching(data, path, lines):
    """A spread of them: one from each test function in turn, the nearest by name first."""
    contexts = data.contexts_by_lineno(str(path))
    names = {name.rpartition("|")[0] for line in lines for name in contexts.get(line, ())} - {""}
    seen, ranks = {}, {}
    for name in sorted(names):
        function = name.partition("[")[0]
        seen[function] = seen.get(function, 0) + 1
        ranks[name] = (seen[function], path.stem.strip("_") not in name, "test_docs" in name)
    return sorted(ranks, key=ranks.get)[:MOST_TESTS]


def is_caught(folder, tests):
    command = [sys.executable, "-m", "pytest", "-x", "-q", "-p", "no:cacheprovider", *tests]
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)
    except subprocess.TimeoutExpired:
        return True
    output = done.stdout + done.stderr
    if "ERROR collecting" in output or "while loading conftest" in output:
        return True  # the fault broke an import, or a fit that a test module makes as it loads
    if done.returncode not in (0, 1):
        raise RuntimeError(f"pytest could not run:\n{output}")
    return done.returncode == 1


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=48)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", type=int, nargs="*", help="the numbers of the faults to plant")
    options = parser.parse_args()
    data = coverage.CoverageData(str(ROOT / ".coverage"))
    data.read()
    outcomes = []
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(ROOT, folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns(".*"))
        for number, (path, lines, text, change) in enumerate(mutants(options.count, options.seed)):
            if options.only and number not in options.only:
                continue
            copy, tests = folder / path.relative_to(ROOT), tests_reaching(data, path, lines)
            copy.write_text(text, "utf-8")
            outcomes.append(bool(tests) and is_caught(folder, tests))
            shutil.copy(path, copy)
            verdict = "caught" if outcomes[-1] else "MISSED"
            place = f"{path.relative_to(ROOT)}:{lines[-1]}"
            sys.stdout.write(f"{number} {verdict} {place} ({len(tests)} tests) {change}\n")
            sys.stdout.flush()
    sys.stdout.write(f"{sum(outcomes)} of {len(outcomes)} caught\n")


if __name__ == "__main__":
    main()
