"""Puts catquery and catbuild into the wheel, as scripts that pip installs on PATH.

They are built with Go for the system that GOOS and GOARCH name, or else this one. If
ORBITCAT_RELEASE names a folder of scripts/release, its programs and licences are taken instead.
"""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The programs are static, so they ask nothing of a Linux's C library. Go needs macOS 12.
PLATFORMS = {
    "linux/amd64": "manylinux_2_17_x86_64.manylinux2014_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux_2_17_aarch64.manylinux2014_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}


def version() -> str:
    """Returns the release's version as Python spells it, or that of a build from a clone."""
    release = os.environ.get("ORBITCAT_VERSION", "0.0.0-devel")
    number, _, stage = release.partition("-")
    if not stage or re.fullmatch(r"(a|alpha|b|beta|rc|dev)\.?\d*", stage):
        return release
    return f"{number}.dev0+{stage}"


class Programs(BuildHookInterface):  # type: ignore[type-arg]
    """The build hook."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if shutil.which("go") is None:
            raise RuntimeError("building orbitcat needs Go on PATH; the wheels of a release do not")
        self._built = tempfile.TemporaryDirectory()
        folder = Path(os.environ.get("ORBITCAT_RELEASE") or self._build(self._built.name))
        system, processor, ending = self._go("env", "GOOS", "GOARCH", "GOEXE").splitlines()
        for program in ("catbuild" + ending, "catquery" + ending):
            build_data["shared_scripts"][str(folder / program)] = program
        if (folder / "licences").is_dir():
            build_data["extra_metadata"][str(folder / "licences")] = "licences"
        build_data["pure_python"] = False
        if platform := PLATFORMS.get(f"{system}/{processor}"):
            build_data["tag"] = f"py3-none-{platform}"
        else:
            build_data["infer_tag"] = True

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._built.cleanup()

    def _build(self, folder: str) -> str:
        linker = "-s -w -X orbitcat/cmd/internal/app.version=" + os.environ.get("ORBITCAT_VERSION", "")
        flags = ["-trimpath", "-tags=urfave_cli_no_docs", f"-ldflags={linker}", "-o", folder + os.sep]
        self._go("build", *flags, "./cmd/catbuild", "./cmd/catquery")
        return folder

    def _go(self, *arguments: str) -> str:
        module = Path(self.root, "go")  # in a source archive
        if not module.is_dir():
            module = Path(self.root).parents[1]
        environment = os.environ | {"CGO_ENABLED": "0"}
        return subprocess.check_output(["go", *arguments], cwd=module, env=environment, text=True)
