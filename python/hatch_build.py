"""Puts the Go library into a wheel, and the Go source that it needs into an sdist."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.config import BuilderConfig
from hatchling.builders.hooks.plugin.interface import BuildHookInterface

LIBRARY = {"darwin": "libdualfit.dylib", "win32": "libdualfit.dll"}.get(sys.platform, "libdualfit.so")
PACKAGE = "./cmd/libdualfit"


class GoHook(BuildHookInterface[BuilderConfig]):
    """Hatchling finds this class by itself."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if shutil.which("go") is None:
            raise RuntimeError("Building dualfit needs Go 1.26 or later on the PATH, and a C compiler. Installing a wheel needs neither.")
        self.scratch = tempfile.TemporaryDirectory()
        if self.target_name == "sdist":
            build_data["force_include"].update(self.sources())
            return
        library = Path(self.scratch.name, LIBRARY)
        self.go("build", "-trimpath", "-ldflags=-s -w", "-buildmode=c-shared", "-o", str(library), PACKAGE)
        if version == "editable":
            installed = Path(self.root, "src", "dualfit", LIBRARY)
            installed.unlink(missing_ok=True)  # writing into it would crash a program that has it loaded
            shutil.copy(library, installed)
            return
        build_data["force_include"].update({str(library): f"dualfit/{LIBRARY}", **self.licences()})
        build_data["pure_python"] = False
        build_data["tag"] = "py3-none-" + platform_tag(self.go("env", "GOARCH").strip())

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()

    def module_root(self) -> Path:
        """An sdist carries the Go module in go/. In a checkout it is the folder above."""
        carried = Path(self.root, "go")
        return (carried if carried.is_dir() else Path(self.root).parent).resolve()

    def go(self, *arguments: str) -> str:
        environment = os.environ | {"CGO_ENABLED": "1"}
        return subprocess.check_output(["go", *arguments], cwd=self.module_root(), env=environment, text=True)

    def linked(self, template: str) -> list[str]:
        """Fills in a template for each package that the library links, and returns the distinct lines."""
        return sorted(set(self.go("list", "-deps", "-f", template, PACKAGE).splitlines()) - {""})

    def sources(self) -> dict[str, str]:
        root = self.module_root()
        files = [root / "go.mod", root / "go.sum"]
        for folder in self.linked("{{if and .Module .Module.Main}}{{.Dir}}{{end}}"):
            files += [file for file in Path(folder).resolve().glob("*.*") if file.suffix in (".go", ".s", ".c", ".h")]
        return {str(file): f"go/{file.relative_to(root).as_posix()}" for file in files if not file.name.endswith("_test.go")}

    def licences(self) -> dict[str, str]:
        """Gathers the terms of Go and of each module that the library links."""
        modules = self.linked("{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}")
        found = {}
        for line in ["go " + self.go("env", "GOROOT").strip(), *modules]:
            module, folder = line.split(" ", 1)
            for file in Path(folder).iterdir():
                if re.match("licen[cs]e|copying|notice|patents", file.name, re.IGNORECASE):
                    found[str(file)] = f"dualfit/third-party/{module}/{file.name}"
        return found


def platform_tag(go_architecture: str) -> str:
    """Names the system alone, since the library does not depend on Python's version."""
    if sys.platform == "darwin":  # Python may be universal, but the library has one architecture
        return "macosx_12_0_" + {"amd64": "x86_64"}.get(go_architecture, go_architecture)
    return re.sub("[-.]", "_", sysconfig.get_platform())
