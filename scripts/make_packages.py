"""Wraps a built program as a tarball, a Python wheel and, on Linux, a Debian package.

Usage: make_packages.py PROGRAM DIR. It needs only the standard library, cargo and, on Linux,
objdump and dpkg-deb.
"""

import base64
import gzip
import hashlib
import json
import os
import platform
import re
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from io import BytesIO
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
NAME = "tileglobe"
SYSTEM = platform.system()
PROGRAM = f"{NAME}.exe" if SYSTEM == "Windows" else NAME
MACHINE = platform.machine().lower()

# The package of each library that the program may be linked to. Any other stops the build.
LINKED = {
    "libc.so": "libc6",
    "libm.so": "libc6",
    "libdl.so": "libc6",
    "libpthread.so": "libc6",
    "librt.so": "libc6",
    "ld-linux": "libc6",
    "libgcc_s.so": "libgcc-s1",
}
# These are loaded while it runs, so no tool can find them.
LOADED = [
    "libvulkan1",
    "mesa-vulkan-drivers | vulkan-icd",
    "libx11-6",
    "libx11-xcb1",
    "libxcursor1",
    "libxi6",
    "libxkbcommon0",
    "libxkbcommon-x11-0",
    "libwayland-client0",
]
COMPLETIONS = {
    "bash": "share/bash-completion/completions/tileglobe",
    "fish": "share/fish/vendor_completions.d/tileglobe.fish",
    "zsh": "share/zsh/vendor-completions/_tileglobe",
}
DESKTOP_FILES = {
    "tileglobe.desktop": "share/applications",
    "tileglobe.svg": "share/icons/hicolor/scalable/apps",
    "tileglobe.xml": "share/mime/packages",
}

Files = dict[str, bytes]


def output(*command: str | Path) -> bytes:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, cwd=ROOT).stdout


def crates(target: str | None = None) -> list[dict[str, Any]]:
    """Cargo's description of this crate, and then of each that it depends on, by default here."""
    host = target or output("rustc", "--print", "host-tuple").decode().strip()
    metadata = json.loads(
        output("cargo", "metadata", "--locked", "--format-version=1", "--filter-platform", host)
    )
    needs = {node["id"]: node["deps"] for node in metadata["resolve"]["nodes"]}
    found = [metadata["resolve"]["root"]]
    for crate in found:
        for need in needs[crate]:
            if need["pkg"] not in found and any(not use["kind"] for use in need["dep_kinds"]):
                found.append(need["pkg"])
    by_id = {package["id"]: package for package in metadata["packages"]}
    return [by_id[crate] for crate in found]


def licences(dependencies: list[dict[str, Any]]) -> bytes:
    """The licences of the program, its data and its crates. Each distinct text stands once."""
    own = [*ROOT.glob("LICENSE-*"), ROOT / "assets/README.md", *ROOT.glob("assets/licenses/*")]
    owners = {path.read_bytes(): [path.relative_to(ROOT).as_posix()] for path in sorted(own)}
    is_licence = re.compile(r"licen[cs]e|copying|notice|ofl|ufl", re.IGNORECASE).match
    for crate in sorted(dependencies, key=lambda crate: str(crate["name"])):
        folder = Path(crate["manifest_path"]).parent
        paths = sorted([*folder.iterdir(), *folder.glob("fonts/*")])
        texts = [path.read_bytes() for path in paths if path.is_file() and is_licence(path.name)]
        for text in texts or [f"Licensed under {crate['license']}.\n".encode()]:
            owners.setdefault(text, []).append(f"{crate['name']} {crate['version']}")
    return b"\n".join(
        f"==== {', '.join(names)}\n\n".encode() + text for text, names in owners.items()
    )


def installed_files(program: Path, licence_text: bytes) -> Files:
    """What goes under a prefix such as /usr."""
    files = {
        f"bin/{PROGRAM}": program.read_bytes(),
        f"share/doc/{NAME}/copyright": licence_text,
        f"share/doc/{NAME}/README.md": (ROOT / "README.md").read_bytes(),
    }
    for page in sorted(ROOT.glob("docs/*.md")):
        files[f"share/doc/{NAME}/docs/{page.name}"] = page.read_bytes()
    for shell, path in COMPLETIONS.items():
        files[path] = output(program, "completions", shell)
    with tempfile.TemporaryDirectory() as folder:
        output(program, "man", folder)
        for page in sorted(Path(folder).iterdir()):
            files[f"share/man/man1/{page.name}.gz"] = gzip.compress(page.read_bytes(), mtime=0)
    if SYSTEM == "Linux":
        for name, place in DESKTOP_FILES.items():
            files[f"{place}/{name}"] = (ROOT / "packaging" / name).read_bytes()
    return files


def mode(path: str) -> int:
    return 0o755 if path.endswith((f"bin/{PROGRAM}", f"scripts/{PROGRAM}")) else 0o644


def oldest_glibc(program: Path) -> str:
    needs = output("objdump", "-p", program).decode().replace("GLIBC_ABI_DT_RELR", "GLIBC_2.36")
    versions = re.findall(r"GLIBC_2\.(\d+)", needs)
    return f"2.{max(map(int, versions))}"


def write_tarball(files: Files, version: str, folder: Path) -> Path:
    top = f"{NAME}-{version}-{SYSTEM.lower().replace('darwin', 'macos')}-{MACHINE}"
    path = folder / f"{top}.tar.gz"
    made_s = int((ROOT / "Cargo.toml").stat().st_mtime)
    with tarfile.open(path, "w:gz") as archive:
        for name, content in files.items():
            entry = tarfile.TarInfo(f"{top}/{name}")
            entry.size, entry.mode, entry.mtime = len(content), mode(name), made_s
            archive.addfile(entry, BytesIO(content))
    return path


def write_wheel(program: Path, licence_text: bytes, crate: dict[str, Any], folder: Path) -> Path:
    if SYSTEM == "Linux":
        target = f"manylinux_{oldest_glibc(program).replace('.', '_')}_{MACHINE}"
    else:
        target = f"win_{MACHINE}" if SYSTEM == "Windows" else f"macosx_11_0_{MACHINE}"
    stem, tag = f"{NAME}-{crate['version']}", f"py3-none-{target}"
    files = {
        f"{stem}.data/scripts/{PROGRAM}": program.read_bytes(),
        f"{stem}.dist-info/LICENSE": licence_text,
        f"{stem}.dist-info/METADATA": (
            f"Metadata-Version: 2.1\nName: {NAME}\nVersion: {crate['version']}\n"
            f"Summary: {crate['description']}\nLicense: {crate['license']}\n"
        ).encode(),
        f"{stem}.dist-info/WHEEL": (
            f"Wheel-Version: 1.0\nGenerator: {NAME}\nRoot-Is-Purelib: false\nTag: {tag}\n"
        ).encode(),
    }
    record = ""
    for name, content in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=")
        record += f"{name},sha256={digest.decode()},{len(content)}\n"
    files[f"{stem}.dist-info/RECORD"] = f"{record}{stem}.dist-info/RECORD,,\n".encode()
    path = folder / f"{stem}-{tag}.whl"
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100000 | mode(name)) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED, 9)
    return path


def debian_dependencies(program: Path) -> list[str]:
    packages = set()
    for library in re.findall(r"NEEDED +(\S+)", output("objdump", "-p", program).decode()):
        known = [package for start, package in LINKED.items() if library.startswith(start)]
        if not known:
            sys.exit(f"the program is linked to {library}: add its package to LINKED")
        packages.update(known)
    return [f"libc6 (>= {oldest_glibc(program)})", *sorted(packages - {"libc6"}), *LOADED]


def write_deb(program: Path, files: Files, crate: dict[str, Any], folder: Path) -> Path:
    architecture = output("dpkg", "--print-architecture").decode().strip()
    control = {
        "Package": NAME,
        "Version": crate["version"],
        "Architecture": architecture,
        "Maintainer": os.environ.get("DEB_MAINTAINER", "tileglobe <root@localhost>"),
        "Installed-Size": sum(len(content) // 1024 + 1 for content in files.values()),
        "Depends": ", ".join(debian_dependencies(program)),
        "Recommends": "ca-certificates",
        "Suggests": "fonts-noto-core, fonts-noto-cjk",
        "Section": "science",
        "Priority": "optional",
        "Description": f"{crate['description']}\n Explore tiles, teach tile schemes, and make figures.",
    }
    content = {f"usr/{name}": data for name, data in files.items()}
    content["DEBIAN/control"] = "".join(f"{key}: {text}\n" for key, text in control.items()).encode()
    path = folder / f"{NAME}_{crate['version']}_{architecture}.deb"
    with tempfile.TemporaryDirectory() as scratch:
        tree = Path(scratch, NAME)
        for name, data in content.items():
            (tree / name).parent.mkdir(parents=True, exist_ok=True)
            (tree / name).write_bytes(data)
            (tree / name).chmod(mode(name))
        # Ubuntu's default, zstd, is unknown to older Debian.
        output("dpkg-deb", "--root-owner-group", "-Zxz", "--build", tree, path)
    return path


def main() -> None:
    program, folder = (Path(argument).resolve() for argument in sys.argv[1:])
    os.umask(0o022)
    folder.mkdir(parents=True, exist_ok=True)
    crate, *dependencies = crates()
    licence_text = licences(dependencies)
    files = installed_files(program, licence_text)
    written = [
        write_tarball(files, crate["version"], folder),
        write_wheel(program, licence_text, crate, folder),
    ]
    if SYSTEM == "Linux":
        written.append(write_deb(program, files, crate, folder))
        print(f"They need glibc {oldest_glibc(program)} or later.")
    for path in [program, *written]:
        print(f"{path.stat().st_size / 1e6:5.1f} MB  {path}")


if __name__ == "__main__":
    main()
