"""Find out beforehand what would make Qt abort, and say how to mend it.

Standard library only: scripts/run.py loads this file before anything is installed.
"""

from __future__ import annotations

import ctypes
import importlib.util
import os
import sys
from collections import ChainMap
from collections.abc import Iterable
from pathlib import Path

# The libraries that PySide6's wheels leave to the system, with their Debian and Ubuntu packages.
_QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11.so.6": "libx11-6",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",  # which brings a font
    "libfreetype.so.6": "libfreetype6",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libzstd.so.1": "libzstd1",
}
_PLATFORM_LIBRARIES = {
    "xcb": {
        "libX11-xcb.so.1": "libx11-xcb1",
        "libxcb-cursor.so.0": "libxcb-cursor0",
        "libxcb-icccm.so.4": "libxcb-icccm4",
        "libxcb-image.so.0": "libxcb-image0",
        "libxcb-keysyms.so.1": "libxcb-keysyms1",
        "libxcb-randr.so.0": "libxcb-randr0",
        "libxcb-render-util.so.0": "libxcb-render-util0",
        "libxcb-render.so.0": "libxcb-render0",
        "libxcb-shape.so.0": "libxcb-shape0",
        "libxcb-shm.so.0": "libxcb-shm0",
        "libxcb-sync.so.1": "libxcb-sync1",
        "libxcb-util.so.1": "libxcb-util1",
        "libxcb-xfixes.so.0": "libxcb-xfixes0",
        "libxcb-xkb.so.1": "libxcb-xkb1",
        "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    },
    "wayland": {
        "libwayland-client.so.0": "libwayland-client0",
        "libwayland-cursor.so.0": "libwayland-cursor0",
    },
}
_QT_REQUIREMENT = "PySide6-Essentials>=6.7,!=6.12.0"  # as in pyproject.toml
_WITHOUT_DISPLAY = "The subcommands, such as solve and export, need no display."


def window_obstacle() -> str | None:
    """Why no window can open, or None. What this loads, Qt would load next anyway."""
    return _obstacle(requested_platforms())


def qt_obstacle() -> str | None:
    """Why Qt cannot paint offscreen, or None."""
    return _obstacle(["offscreen"])


def missing_packages(platforms: Iterable[str]) -> list[str]:
    """The Debian packages of the libraries that Qt needs on these platforms and this Linux system lacks."""
    libraries = ChainMap(_QT_LIBRARIES, *(_PLATFORM_LIBRARIES.get(platform, {}) for platform in platforms))
    return sorted(package for library, package in libraries.items() if _load_error(library))


def apt_line(packages: Iterable[str]) -> str:
    return f"sudo apt-get install {' '.join(packages)}"


def requested_platforms() -> list[str]:
    """The platform plugins that Qt will try, in its order."""
    requested = [entry.split(":")[0].lower() for entry in os.environ.get("QT_QPA_PLATFORM", "").split(";")]
    if any(requested):
        return [name.split("-")[0] for name in requested if name]
    if sys.platform != "linux":
        return []
    on_wayland = "WAYLAND_DISPLAY" in os.environ or os.environ.get("XDG_SESSION_TYPE") == "wayland"
    return ["wayland", "xcb"] if on_wayland else ["xcb"]


def _obstacle(platforms: Iterable[str]) -> str | None:
    spec = importlib.util.find_spec("PySide6")
    if spec is None or not spec.submodule_search_locations:
        command = f'{sys.executable} -m pip install "{_QT_REQUIREMENT}"'
        return f"PySide6 is not installed. Install it with:\n    {command}"
    package = Path(spec.submodule_search_locations[0])
    obstacles = []
    for platform in platforms:
        found = [_display_obstacle(platform), _plugin_obstacle(package, platform)]
        if not any(found):
            return None
        obstacles.append("\n".join(filter(None, found)))
    return obstacles[0] if obstacles else None


def _plugin_obstacle(package: Path, platform: str) -> str | None:
    folders = (package / "Qt" / "plugins" / "platforms", package / "plugins" / "platforms")
    plugins = {
        path.stem.removeprefix("lib").removeprefix("q").removesuffix("-generic"): path
        for folder in folders
        for path in folder.glob("*")
    }
    if not plugins:
        return None  # a build that uses the system's Qt, whose packages bring their libraries
    if platform not in plugins:
        if os.environ.get("QT_QPA_PLATFORM_PLUGIN_PATH") or os.environ.get("QT_PLUGIN_PATH"):
            return None
        choices = ", ".join(sorted(plugins))
        return f"Qt has no platform {platform!r}. Unset QT_QPA_PLATFORM, or choose from: {choices}."
    error = _load_error(str(plugins[platform])) if sys.platform == "linux" else None
    if error is None:
        return None
    if packages := missing_packages([platform]):
        return (
            f"Qt needs system libraries that are missing ({error}).\n"
            f"On Debian and Ubuntu, install them with:\n    {apt_line(packages)}"
        )
    return f"Qt cannot be loaded: {error}"


def _display_obstacle(platform: str) -> str | None:
    if platform == "xcb":
        display = os.environ.get("DISPLAY")
        if not display:
            return f"There is no display to open a window on: DISPLAY is not set. {_WITHOUT_DISPLAY}"
        if _x_refuses():
            return f"The display {display} cannot be reached, or refuses this user. {_WITHOUT_DISPLAY}"
    # WAYLAND_SOCKET is a connection that is open already, and a trial would use it up.
    if platform == "wayland" and "WAYLAND_SOCKET" not in os.environ and _wayland_refuses():
        display = os.environ.get("WAYLAND_DISPLAY", "wayland-0")
        return f"The Wayland display {display} cannot be reached. {_WITHOUT_DISPLAY}"
    return None


def _x_refuses() -> bool:
    if _load_error("libxcb.so.1"):
        return False
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    # It stays open: an X server that loses its last client resets, and would then turn Qt away.
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    return bool(xcb.xcb_connection_has_error(connection))


def _wayland_refuses() -> bool:
    if _load_error("libwayland-client.so.0"):
        return False
    wayland = ctypes.CDLL("libwayland-client.so.0")
    wayland.wl_display_connect.restype = ctypes.c_void_p
    connection = wayland.wl_display_connect(None)
    if connection:
        wayland.wl_display_disconnect(ctypes.c_void_p(connection))
    return not connection


def _load_error(library: str) -> str | None:
    try:
        ctypes.CDLL(library)
    except OSError as error:
        return str(error)
    return None
