"""Builds liblcdsim with CMake into the wheel. CMAKE_ARGS adds to CMake's command line."""

import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_ext import build_ext

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:
    from wheel.bdist_wheel import bdist_wheel

SOURCE = Path(__file__).resolve().parent
BUILD = SOURCE / "build-wheel"
LIBRARY = "liblcdsim.so.0"


class NativeDistribution(Distribution):
    def has_ext_modules(self) -> bool:
        return True


class BuildLibrary(build_ext):
    def run(self) -> None:
        if shutil.which("cmake") is None:
            raise SystemExit("lcdsim is built with CMake, which is missing; docs/python.md lists what it needs")
        left_out = [f"-DLCDSIM_{part}=OFF" for part in ("CLI", "GUI", "AVR", "TESTS")]
        generator = ["-GNinja"] if shutil.which("ninja") else []
        subprocess.run(["cmake", "-S", SOURCE, "-B", BUILD, *generator, *left_out,
                        *shlex.split(os.environ.get("CMAKE_ARGS", ""))], check=True)
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(len(os.sched_getaffinity(0)))
        subprocess.run(["cmake", "--build", BUILD, "--target", "lcdsim_public_lcdsim", "--parallel", jobs], check=True)
        package = Path(self.get_ext_fullpath("lcdsim.library")).parent
        package.mkdir(parents=True, exist_ok=True)
        shutil.copy(BUILD / LIBRARY, package / LIBRARY)


class PlatformWheel(bdist_wheel):
    def get_tag(self) -> tuple[str, str, str]:
        """The library is loaded through ctypes, so it suits any Python 3, but only this kind of machine."""
        return "py3", "none", super().get_tag()[2]


setup(version=re.findall(r"project\(lcdsim VERSION (\S+)", (SOURCE / "CMakeLists.txt").read_text())[0],
      distclass=NativeDistribution,
      cmdclass={"build_ext": BuildLibrary, "bdist_wheel": PlatformWheel},
      options={"build": {"build_base": str(BUILD / "setuptools")}})
