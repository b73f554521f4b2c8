"""Hand a file's owner, permissions and attributes on to the file that replaces it."""

from __future__ import annotations

import ctypes
import errno
import os
import stat
import sys
from contextlib import suppress
from pathlib import Path

_ACL = "system.posix_acl_access"
_OF_THE_CONTENT = ("security.capability", "security.evm", "security.ima")  # untrue of new content
_COPYFILE_ACL, _COPYFILE_XATTR = 1, 4


def inherit_rights(new: Path, old: Path, status: os.stat_result) -> None:
    """As far as the user and the file system may. What cannot be kept gives nobody more access."""
    if sys.platform != "win32":
        with suppress(OSError):
            os.chown(new, -1, status.st_gid)
            os.chown(new, status.st_uid, -1)
    mode = stat.S_IMODE(status.st_mode)
    if not _copy_attributes(new, old):
        mode &= ~0o077  # the group's bits were only the ACL's upper limit, and it may have shut others out
    elif new.stat().st_gid != status.st_gid:
        common = mode & (mode >> 3) & 0o007  # what both the old group and everybody else had
        mode = (mode & 0o700) | (common << 3) | common
    with suppress(OSError):
        new.chmod(mode)


def _copy_attributes(new: Path, old: Path) -> bool:
    """Copy the extended attributes; False if an ACL is lost."""
    is_kept = True
    if sys.platform == "darwin":
        flags = _COPYFILE_ACL | _COPYFILE_XATTR
        ctypes.CDLL(None).copyfile(os.fsencode(old), os.fsencode(new), None, flags)
    elif sys.platform == "linux":
        try:
            names = os.listxattr(old)
        except OSError as error:
            return error.errno in (errno.ENOTSUP, errno.ENOSYS, errno.EINVAL)
        with suppress(OSError):
            os.removexattr(new, _ACL)  # it came from the folder's default
        # The ACL comes last, since it may take away our right to set the others.
        for name in sorted(set(names).difference(_OF_THE_CONTENT), key=_ACL.__eq__):
            try:
                os.setxattr(new, name, os.getxattr(old, name))
            except OSError:
                is_kept &= name != _ACL
    return is_kept
