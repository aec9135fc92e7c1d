"""Builds the wheel (PEP 517): the package, with Maven's archive of the command inside it.

It uses the standard library alone, so that installing from a checkout needs no index of packages.
"""

import base64
import hashlib
import shutil
import subprocess
import tomllib
import zipfile
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parent.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
VERSION = ElementTree.parse(ROOT / "pom.xml").findtext("{*}version")
STEM = f"{PROJECT['name']}-{VERSION}"
BUILD_FOLDER = "target/wheel"


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    files = dict(_package()) | dict(_installation()) | dict(_description())
    record = f"{STEM}.dist-info/RECORD"
    listed = [f"{name},sha256={_digest(content)},{len(content)}\n" for name, content in files.items()]
    files[record] = "".join([*listed, f"{record},,\n"]).encode()
    name = f"{STEM}-py3-none-any.whl"
    with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name


def prepare_metadata_for_build_wheel(metadata_directory: str, config_settings: object = None) -> str:
    """Spares pip a build of the jars just to learn the dependencies."""
    Path(metadata_directory, f"{STEM}.dist-info").mkdir()
    for name, content in _description():
        Path(metadata_directory, name).write_bytes(content)
    return f"{STEM}.dist-info"


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """Packs the commit that is checked out."""
    file = Path(sdist_directory, f"{STEM}.tar.gz").resolve()
    described = f"--add-virtual-file={STEM}/PKG-INFO:{_metadata()}"
    subprocess.run(["git", "archive", f"--prefix={STEM}/", described, "-o", file, "HEAD"], cwd=ROOT, check=True)
    return file.name


def _package() -> Iterator[tuple[str, bytes]]:
    for file in sorted((ROOT / "python/sunder").iterdir()):
        if file.suffix in (".py", ".typed"):
            yield f"sunder/{file.name}", file.read_bytes()


def _installation() -> Iterator[tuple[str, bytes]]:
    maven = shutil.which("mvn")
    if maven is None:
        raise SystemExit("Building Sunder needs Maven and a JDK, 17 or later; install them, or install a built wheel.")
    for stale in ROOT.glob(f"*/{BUILD_FOLDER}"):
        shutil.rmtree(stale)
    flags = f"-q -B -Dquick -Parchive -Dmaven.test.skip -Dbuild.folder={BUILD_FOLDER} -pl cli -am package"
    if subprocess.run([maven, *flags.split()], cwd=ROOT, check=False).returncode:
        raise SystemExit("Maven could not build Sunder; see what it says above.")
    with zipfile.ZipFile(ROOT / "cli" / BUILD_FOLDER / f"{STEM}.zip") as archive:
        for entry in archive.infolist():
            inner = entry.filename.partition("/")[2]
            if not entry.is_dir() and not inner.startswith(("docs/", "README")):
                yield f"sunder/installation/{inner}", archive.read(entry)


def _metadata() -> str:
    return (
        f"Metadata-Version: 2.2\nName: {PROJECT['name']}\nVersion: {VERSION}\nSummary: {PROJECT['description']}\n"
        f"Requires-Python: {PROJECT['requires-python']}\n"
    ) + "".join(f"Requires-Dist: {dependency}\n" for dependency in PROJECT["dependencies"])


def _description() -> Iterator[tuple[str, bytes]]:
    scripts = "".join(f"{name} = {target}\n" for name, target in PROJECT["scripts"].items())
    texts = {
        "METADATA": _metadata(),
        "WHEEL": "Wheel-Version: 1.0\nGenerator: sunder\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        "entry_points.txt": f"[console_scripts]\n{scripts}",
    }
    for name, text in texts.items():
        yield f"{STEM}.dist-info/{name}", text.encode()


def _digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
