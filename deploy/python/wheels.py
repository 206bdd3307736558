"""Builds a wheel of the package and the program.

pip calls this module as a build backend (PEP 517). It needs only Go and Python's own
library, so that an installation fetches no Python package. For a release:

    python3 wheels.py BINARY GOOS/GOARCH VERSION DIRECTORY
"""

from __future__ import annotations

import base64
import hashlib
import json
import os
import re
import shutil
import stat
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
REPOSITORY = HERE.parent.parent

# The binary is static, so it suits every C library. Go 1.26 needs macOS 12.
PLATFORM_TAGS = {
    "linux/amd64": ["manylinux2014_x86_64", "musllinux_1_1_x86_64"],
    "linux/arm64": ["manylinux2014_aarch64", "musllinux_1_1_aarch64"],
    "darwin/amd64": ["macosx_12_0_x86_64"],
    "darwin/arm64": ["macosx_12_0_arm64"],
}

METADATA = """\
Metadata-Version: 2.1
Name: grh
Version: {version}
Summary: Proved zeros and values of Dirichlet L-functions
License: MIT
Requires-Python: >=3.9
Description-Content-Type: text/markdown

{page}"""


class UnsupportedOperation(Exception):
    """What PEP 517 has a backend raise in place of building a source archive."""


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("the repository is the source; build a wheel from it")


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: str | None = None) -> str:
    """Build the program for this machine, and return the name of its wheel."""
    if not shutil.which("go") or not (REPOSITORY / "go.mod").exists():
        sys.exit("grh: building needs the whole repository, and Go (https://go.dev/dl/); a released wheel needs neither")
    environment = {name: text for name, text in os.environ.items() if not name.startswith(("GOOS", "GOARCH", "GRH_"))}
    with tempfile.TemporaryDirectory() as scratch:
        binary = Path(scratch, "grh")
        subprocess.run(["go", "build", "-ldflags=-s -w", "-o", binary, "."],
                       cwd=REPOSITORY, env={**environment, "CGO_ENABLED": "0"}, check=True)
        release = json.loads(subprocess.check_output([binary, "version", "--format=json"], env=environment))["version"]
        return pack(binary, [re.sub(r"\W", "_", sysconfig.get_platform())], release, Path(wheel_directory))


def python_version(release: str) -> str:
    """Spell a release as PEP 440 demands. What is no number goes into the local part."""
    match = re.fullmatch(r"(?:v?(\d+(?:\.\d+)+|(?<=v)\d+)(?:-?(a|b|rc)(?:lpha|eta)?\.?(\d+))?\b)?(.*)", release.lower())
    assert match
    number, stage, serial, rest = match.groups("")
    local = ".".join(str(int(word)) if word.isdigit() else word for word in re.findall(r"[a-z0-9]+", rest))
    return (number or "0") + stage + serial + ("+" + local if local else "")


def pack(binary: Path, platforms: list[str], release: str, directory: Path) -> str:
    """Write a wheel, whose bytes depend only on its contents, and return its name."""
    version = python_version(release)
    info, script = f"grh-{version}.dist-info", f"grh-{version}.data/scripts/grh"
    page = (REPOSITORY / "docs/python.md").read_text(encoding="utf-8")
    tags = "".join(f"Tag: py3-none-{platform}\n" for platform in platforms)
    files = {f"grh/{path.name}": path.read_bytes() for path in sorted(HERE.glob("grh/*.py")) + [HERE / "grh/py.typed"]}
    files[script] = binary.read_bytes()
    files[f"{info}/LICENSE"] = (REPOSITORY / "LICENSE").read_bytes()
    files[f"{info}/METADATA"] = METADATA.format(version=version, page=page).encode()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: grh\nRoot-Is-Purelib: false\n{tags}".encode()
    record = "".join(f"{path},sha256={_digest(data)},{len(data)}\n" for path, data in files.items())
    files[f"{info}/RECORD"] = f"{record}{info}/RECORD,,\n".encode()

    name = f"grh-{version}-py3-none-{'.'.join(platforms)}.whl"
    with zipfile.ZipFile(directory / name, "w") as wheel:
        for path, data in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = (stat.S_IFREG | (0o755 if path == script else 0o644)) << 16
            wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return name


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")


if __name__ == "__main__":
    if len(sys.argv) != 5 or sys.argv[2] not in PLATFORM_TAGS:
        sys.exit(__doc__)
    print(pack(Path(sys.argv[1]), PLATFORM_TAGS[sys.argv[2]], sys.argv[3], Path(sys.argv[4])))
