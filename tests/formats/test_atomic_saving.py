import errno
import os
import stat
import struct
import sys
from pathlib import Path

import pytest

from hpccm_core.errors import FileError
from hpccm_core.formats import atomic
from hpccm_core.formats.atomic import write_atomically

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX permissions and links")


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "é g.hpccm"
    path.write_bytes(b"old")
    return path


def is_untouched(path):
    return path.read_bytes() == b"old" and list(path.parent.iterdir()) == [path]


def failing(error):
    def fail(*_):
        raise error

    return fail


def test_the_file_is_replaced_and_nothing_else_remains(old):
    write_atomically(old, b"new\r\n\n")
    assert old.read_bytes() == b"new\r\n\n"
    assert list(old.parent.iterdir()) == [old]


@posix_only
def test_permissions_are_kept_and_a_new_file_gets_the_usual_ones(old):
    write_atomically(old.with_name("new"), b"new")
    assert old.with_name("new").stat().st_mode == old.stat().st_mode
    old.chmod(0o640)
    write_atomically(old, b"new")
    assert stat.S_IMODE(old.stat().st_mode) == 0o640


@posix_only
@pytest.mark.parametrize("is_dangling", [False, True])
def test_a_link_is_followed(old, is_dangling):
    link = old.with_name("link")
    link.symlink_to(old.name)
    if is_dangling:
        old.unlink()
    write_atomically(link, b"new")
    assert (link.is_symlink(), old.read_bytes()) == (True, b"new")


def test_a_read_only_file_is_refused(old):
    old.chmod(0o444)
    with pytest.raises(FileError, match="the file is read-only"):
        write_atomically(old, b"new")
    assert is_untouched(old)


def test_a_read_only_folder_is_named(old, monkeypatch):
    if sys.platform == "win32" or os.geteuid() == 0:  # no permission stops root
        monkeypatch.setattr(os, "open", failing(PermissionError()))
    old.parent.chmod(0o555)
    with pytest.raises(FileError, match=r"the folder .* is read-only"):
        write_atomically(old, b"new")
    monkeypatch.undo()
    old.parent.chmod(0o755)
    assert is_untouched(old)


@pytest.mark.parametrize(("owner", "step"), [(os, "fsync"), (Path, "replace")])
def test_a_full_disk_leaves_the_old_file(old, monkeypatch, owner, step):
    monkeypatch.setattr(owner, step, failing(OSError(errno.ENOSPC, "No space left on device")))
    with pytest.raises(FileError) as refusal:
        write_atomically(old, b"new")
    assert str(refusal.value) == f"{old}: cannot be saved: no space left on device"
    assert is_untouched(old)


def test_an_interrupt_leaves_the_old_file(old, monkeypatch):
    monkeypatch.setattr(os, "fsync", failing(KeyboardInterrupt()))
    with pytest.raises(KeyboardInterrupt):
        write_atomically(old, b"new")
    assert is_untouched(old)


def test_a_file_that_is_locked_for_a_moment_is_saved(old, monkeypatch):
    def locked_once(*_):
        monkeypatch.undo()
        raise PermissionError

    monkeypatch.setattr(atomic, "_RETRY_PAUSES", (0,))
    monkeypatch.setattr(Path, "replace", locked_once)
    write_atomically(old, b"new")
    assert old.read_bytes() == b"new"


@pytest.mark.parametrize(
    ("name", "cause"), [(".", "it is a folder"), ("no/g", "does not exist"), ("\0", "valid path")]
)
def test_places_that_cannot_hold_a_file(old, name, cause):
    with pytest.raises(FileError, match=cause):
        write_atomically(old.parent / name, b"new")
    assert is_untouched(old)


ACL = "system.posix_acl_access"
# As `setfacl -m u:1234:rw,g::-,o::-` stores it. The group has no rights, yet the mode reads 660.
_ENTRIES = (1, 6, -1), (2, 6, 1234), (4, 0, -1), (16, 6, -1), (32, 0, -1)
ONE_MORE_USER = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in _ENTRIES)


def mark(path, name, value):
    try:
        os.setxattr(path, name, value)
    except (AttributeError, OSError):
        pytest.skip("this file system has no such attributes")


def test_extended_attributes_are_kept(old):
    mark(old, "user.xdg.tags", b"thesis")
    write_atomically(old, b"new")
    assert os.getxattr(old, "user.xdg.tags") == b"thesis"


def test_the_acl_is_kept(old):
    mark(old, ACL, ONE_MORE_USER)
    write_atomically(old, b"new")
    assert (os.getxattr(old, ACL), stat.S_IMODE(old.stat().st_mode)) == (ONE_MORE_USER, 0o660)


def test_the_folders_default_acl_does_not_come_back(old):
    mark(old.parent, "system.posix_acl_default", ONE_MORE_USER)
    write_atomically(old, b"new")
    assert ACL not in os.listxattr(old)


def test_an_acl_that_cannot_be_kept_gives_the_group_nothing(old, monkeypatch):
    mark(old, ACL, ONE_MORE_USER)
    monkeypatch.setattr(os, "setxattr", failing(OSError(errno.ENOSPC, "No space left on device")))
    write_atomically(old, b"new")
    assert stat.S_IMODE(old.stat().st_mode) == 0o600


@posix_only
@pytest.mark.parametrize(("before", "after"), [(0o664, 0o644), (0o660, 0o600), (0o604, 0o600)])
def test_another_group_does_not_get_the_rights_of_the_old_one(old, monkeypatch, before, after):
    if os.geteuid():
        pytest.skip("only root can give a file to any group")
    os.chown(old, 1234, 1234)
    old.chmod(before)
    write_atomically(old, b"new")
    assert (old.stat().st_uid, old.stat().st_gid, stat.S_IMODE(old.stat().st_mode)) == (1234, 1234, before)
    monkeypatch.setattr(os, "chown", failing(PermissionError()))
    write_atomically(old, b"newer")
    assert stat.S_IMODE(old.stat().st_mode) == after
