"""Has CMake build the binding and libzoe. With ZOE_LIBRARY, the path of a built libzoe, that one is packed instead."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pybind11
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

HERE = Path(__file__).resolve().parent


def project_version() -> str:
    project = HERE.parent / "CMakeLists.txt"
    found = re.search(r"project\(zoetrope VERSION (\S+)", project.read_text()) if project.exists() else None
    if found is None:
        sys.exit("this package is built with the codec around it; install it from a whole checkout of Zoetrope")
    return found[1]


class BuildWithCMake(build_ext):
    def build_extension(self, extension: Extension) -> None:
        package = Path(self.get_ext_fullpath(extension.name)).resolve().parent
        library = os.environ.get("ZOE_LIBRARY")
        options = [f"-DPython_EXECUTABLE={sys.executable}", f"-Dpybind11_DIR={pybind11.get_cmake_dir()}"]
        options += [f"-DZOE_LIBRARY={Path(library).resolve()}"] if library else []
        options += ["-GNinja"] if shutil.which("ninja") else []
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
        # A new folder each time, since CMake would remember the tools of pip's last, temporary environment.
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run(["cmake", "-S", HERE, "-B", folder, *options], check=True)
            subprocess.run(["cmake", "--build", folder, "--parallel", jobs], check=True)
            subprocess.run(["cmake", "--install", folder, "--prefix", package], check=True)


setup(version=project_version(), ext_modules=[Extension("zoetrope._native", [])],
      cmdclass={"build_ext": BuildWithCMake})
