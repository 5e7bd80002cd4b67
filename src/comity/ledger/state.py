"""The state folder: the working ledger, and the copy of it that is fit to upload."""

from __future__ import annotations

import shutil
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory

from comity.ledger import encryption
from comity.ledger.store import EVERYTHING, DiskError, Ledger, LedgerError

LEDGER = "ledger.sqlite"
ENCRYPTED = "ledger.sealed"
UPLOAD = "upload"
LARGEST = 2**30
"""The most bytes that a ledger from elsewhere may take once unpacked."""

_PLAIN_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)


def open_ledger(folder: Path) -> Ledger:
    """The working ledger of a state folder. Both are made if they are missing."""
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise LedgerError(f"{folder}: cannot make the state folder: {error.strerror}") from error
    return Ledger(folder / LEDGER)


def absorb(
    ledger: Ledger,
    source: Path,
    key: str | None = None,
    name: str | None = None,
    then: Callable[[str], None] = lambda _: None,
    *,
    whole: bool = True,
) -> None:
    """Merge a state folder, a ledger file, an encrypted one or an artifact's zip into `ledger`.

    The source is only read. An error calls it `name`. `then` and `whole` are as for `Ledger.merge`.
    """
    with TemporaryDirectory(prefix="comity-") as scratch:
        file = source
        try:
            file = _file_in(source)
            if _is_zip(file):
                file = _unzip(file, Path(scratch, "unzipped"))
            if encryption.is_encrypted(file):
                encryption.decrypt(file, plain := Path(scratch, "plain"), key, LARGEST)
                file = plain
            ledger.merge(file, then, whole=whole)
        except OSError as error:
            raise DiskError(f"{name or source}: cannot read it: {error.strerror}") from error
        except LedgerError as error:
            problem = str(error).removeprefix(f"{file}: ")
            raise type(error)(f"{name or source}: {problem}") from error


def publish(
    ledger: Ledger,
    folder: Path,
    key: str | None,
    *,
    private: bool,
    selection: str = EVERYTHING,
    manifest: str = "",
    context: str = "",
) -> Path:
    """Write the copy to upload. It holds words and logins only if encrypted or private."""
    upload = folder / UPLOAD
    target = upload / (ENCRYPTED if key else LEDGER)
    try:
        upload.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(dir=folder) as scratch:
            copy, confidential = Path(scratch, LEDGER), private or bool(key)
            ledger.copy_to(
                copy, confidential=confidential, where=selection, manifest=manifest, context=context
            )
            if key:
                encryption.encrypt(copy, sealed := Path(scratch, ENCRYPTED), key)
                copy = sealed
            (upload / (LEDGER if key else ENCRYPTED)).unlink(missing_ok=True)
            copy.replace(target)
    except OSError as error:
        raise LedgerError(f"{target}: cannot save the state: {error.strerror}") from error
    return target


def _file_in(source: Path) -> Path:
    if not source.is_dir():
        return source
    return next((source / n for n in (LEDGER, ENCRYPTED) if (source / n).exists()), source / LEDGER)


def _is_zip(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(2) == b"PK"


def _unzip(source: Path, target: Path) -> Path:
    """Takes only the ledger, under a name of our own. zipfile stops at the stated size."""
    try:
        with zipfile.ZipFile(source) as archive:
            members = [
                m for m in archive.infolist() if Path(m.filename).name in (LEDGER, ENCRYPTED)
            ]
            if not members or members[0].compress_type not in _PLAIN_METHODS:
                raise LedgerError("the archive holds no ledger")
            if members[0].file_size > LARGEST:
                raise LedgerError(f"the archive expands beyond the limit of {LARGEST >> 20} MiB")
            with archive.open(members[0]) as member, target.open("wb") as file:
                shutil.copyfileobj(member, file)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise LedgerError("the archive is damaged") from error
    return target
