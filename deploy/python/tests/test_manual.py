"""The manual's Python works, from an installation such as a user makes."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from fractions import Fraction
from importlib.util import find_spec
from pathlib import Path

import pytest

import grh
import wheels

DOCS = wheels.REPOSITORY / "docs"
RECIPES = re.findall(r"\| `(grh\..*)` \| `grh (.*)` \| (\S+) \|\n", (DOCS / "recipes.md").read_text())

# The worked example gives the staircase that the page says it is.
CHECK_OF_THE_EXAMPLE = """
primes = [p for p in range(3, 51, 2) if all(p % d for d in range(2, p))]
steps = {p**k: (-1) ** (p // 2 * k) * np.log(p) for p in primes for k in (1, 2, 3)}
for x in np.arange(2.5, 50):
    assert abs(psi(x, rho) - sum(step for n, step in steps.items() if n <= x)) < 0.05
"""


def test_each_recipe_has_its_python():
    assert len(RECIPES) == (DOCS / "recipes.md").read_text().count("| `grh ") > 0


@pytest.mark.parametrize("call, command, printed", RECIPES)
def test_a_recipe_equals_its_command(call, command, printed):
    lines = subprocess.check_output(["grh", *shlex.split(command), "--format=json", "--no-state"]).splitlines()
    rows = eval(call, {"grh": grh, "Fraction": Fraction})
    assert list(rows) == [rows._row(line) for line in lines] != []


def install(source):
    """Return the folder of programs of a new virtual environment."""
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", "--system-site-packages", "venv"], check=True)
    subprocess.run(["venv/bin/python", "-m", "pip", "install", "--quiet", "--no-index", source], check=True)
    return Path("venv/bin").absolute()


def test_the_pages_run_from_a_wheel_with_nothing_else_on_the_path():
    platforms = wheels.PLATFORM_TAGS[subprocess.getoutput("go env GOHOSTOS GOHOSTARCH").replace("\n", "/")]
    programs = install(wheels.pack(Path(shutil.which("grh")), platforms, "v1.2.3", Path()))
    assert subprocess.check_output(["grh", "version"], env={"PATH": str(programs)}).startswith(b"grh ")
    pages = (wheels.REPOSITORY / "README.md").read_text() + (DOCS / "python.md").read_text()
    blocks = re.findall(r"```python\n(.*?)```", pages, re.DOTALL)
    # Debian's matplotlib is too large to install for one picture.
    script = "".join(block for block in blocks if "matplotlib" not in block or find_spec("matplotlib"))
    script += CHECK_OF_THE_EXAMPLE
    subprocess.run([programs / "python", "-c", script], env={"PATH": "", "HOME": os.getcwd()}, check=True)
    assert not os.path.exists("grh-state")


def test_a_clone_installs():
    programs = install(wheels.REPOSITORY)
    script = "import grh; print(*(row.zeros for row in grh.count('zeta', height=1000)))"
    assert subprocess.check_output([programs / "python", "-c", script], env={"PATH": ""}) == b"649\n"


@pytest.mark.parametrize("release, version", [
    ("v1.2.3", "1.2.3"),
    ("v2", "2"),
    ("v1.2.3-rc.1", "1.2.3rc1"),
    ("v1.2.3-4-gcb61bd2-dirty", "1.2.3+4.gcb61bd2.dirty"),
    ("v0.0.0-20261220032800-6ba1ee3+dirty", "0.0.0+20261220032800.6ba1ee3.dirty"),
    ("61bd2cb", "0+61bd2cb"),
    ("0612345", "0+612345"),
    ("devel", "0+devel"),
])
def test_versions_are_those_of_pep_440(release, version):
    assert wheels.python_version(release) == version


def test_the_released_names_are_kept():
    assert set(grh.__all__) >= {
        "central", "character", "count", "plan", "status", "sums", "value", "verify", "zeros",
        "ComplexInterval", "Interval", "Row", "Rows", "Error", "InputError", "UnresolvedError"}
