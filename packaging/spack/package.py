from pathlib import Path

from spack.package import depends_on, extends, join_path, resource, run_after, variant, version
from spack_repo.builtin.build_systems.cmake import CMakePackage


class Whorl(CMakePackage):
    """Very large non-repeating patterns by Hofstetter Kurt's Inductive Rotation."""

    # LICENCE: the project's owner has not chosen one. Its license() belongs here.
    # Whorl has no published archive, so this builds the checkout that it lies in. Link it into a Spack repository.
    git = Path(__file__).resolve().parents[2].as_uri()
    version("main", branch="main")

    variant("mpi", default=True, description="Run on several ranks")
    variant("studio", default=True, description="Build the studio")
    variant("svg", default=True, description="Read SVG, and draw letters")
    variant("python", default=False, description="Build the Python package")

    for tool in ("c", "cxx", "cmake@3.25:", "pkgconfig", "cli11", "opencl-clhpp", "nlohmann-json", "boost@1.74:"):
        depends_on(tool, type="build")
    for library in ("fmt", "hdf5@1.10.7: +hl", "iconv", "jpeg", "lcms", "libdeflate", "libexif", "libisal", "libpng",
                    "libtiff@4.5:", "libwebp +libwebpdemux", "libzip@1.6:", "opencl", "pugixml", "qpdf@11:",
                    "tomlplusplus", "zlib-api"):
        depends_on(library)
    depends_on("ffmpeg@5.1: +libx264 +libvpx", type="run")
    depends_on("mpi", when="+mpi")
    depends_on("cpp-httplib", when="+studio")
    depends_on("librsvg@2.52:", when="+svg")
    depends_on("harfbuzz@4:", when="+svg")
    depends_on("fribidi", when="+svg")
    extends("python@3.10:", when="+python")
    depends_on("py-pybind11@2.10:", type="build", when="+python")
    depends_on("py-numpy@1.24:", type="run", when="+python")

    # Whorl embeds one of these, and Spack has no package of them.
    resource(name="dejavu", placement="dejavu",
             url="https://sourceforge.net/projects/dejavu/files/dejavu/2.37/dejavu-fonts-ttf-2.37.zip",
             sha256="7576310b219e04159d35ff61dd4a4ec4cdba4f35c00e002a136f00e96a908b0a")

    def cmake_args(self) -> list[str]:
        font = join_path(self.stage.source_path, "dejavu", "ttf", "DejaVuSansMono.ttf")
        return [self.define("CMAKE_UNITY_BUILD", True), self.define("CMAKE_UNITY_BUILD_BATCH_SIZE", 0),
                self.define("WHORL_FONT", font),
                *(self.define_from_variant(f"WHORL_{name.upper()}", name) for name in ("mpi", "studio", "python"))]

    @run_after("install", when="+python")
    def install_python(self) -> None:
        packages = self.prefix.join(self.spec["python"].package.platlib)
        self.spec["cmake"].command("--install", self.build_directory, "--component", "python", "--prefix", packages)
