"""Lays out the web page as a static folder.

Usage: make_web.py BOUND DIR, where BOUND has the program and its bindings. It needs only the standard
library and cargo.
"""

import gzip
import hashlib
import re
import shutil
import sys
from pathlib import Path

from make_packages import ROOT, Files, crates, licences

TARGET = "wasm32-unknown-unknown"
PAGE = ROOT / "src/platform/browser/page"
# All but index.html is in a folder that is named by its content, so no cache can mix two builds.
FOLDER_NAME = re.compile(r"app-[0-9a-f]{12}")
PACKED_ENDINGS = (".wasm", ".bin", ".tsv")


def asset_names() -> list[str]:
    """The files that the source names with `asset!`."""
    pattern = re.compile(r'asset!\((?:text )?"([^"]+)"\)')
    sources = (path.read_text(encoding="utf-8") for path in ROOT.glob("src/**/*.rs"))
    return sorted({name for source in sources for name in pattern.findall(source)})


def app_files(bound: Path) -> Files:
    files = {path.name: path.read_bytes() for path in sorted(PAGE.glob("*.js"))}
    files |= {name: (bound / name).read_bytes() for name in ("tileglobe.js", "tileglobe.wasm")}
    files["icon.svg"] = (ROOT / "packaging/tileglobe.svg").read_bytes()
    files |= {name: (ROOT / "assets" / name).read_bytes() for name in asset_names()}
    # The plain copies are for browsers that cannot unpack.
    to_pack = [name for name in files if name.endswith(PACKED_ENDINGS)]
    return files | {f"{name}.gz": gzip.compress(files[name], mtime=0) for name in to_pack}


def main() -> None:
    bound, folder = (Path(argument) for argument in sys.argv[1:])
    files = app_files(bound)
    app = f"app-{hashlib.sha256(b''.join(files.values())).hexdigest()[:12]}"
    for name, content in files.items():
        (folder / app / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / app / name).write_bytes(content)
    (folder / "licences.txt").write_bytes(licences(crates(TARGET)[1:]))
    (folder / "index.html").write_bytes(
        (PAGE / "index.html").read_bytes().replace(b"@FOLDER@", app.encode())
    )
    for old in folder.iterdir():
        if FOLDER_NAME.fullmatch(old.name) and old.name != app:
            shutil.rmtree(old)
    print(
        f"Wrote {folder / 'index.html'}. The program is {len(files['tileglobe.wasm.gz']) / 1e6:.1f} MB gzipped."
    )


if __name__ == "__main__":
    main()
