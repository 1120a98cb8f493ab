# A conda environment in which gr-jscc builds and runs. docs/install.md has the commands.
name: gr-jscc
channels:
  - conda-forge
dependencies:
  - gnuradio >=3.10,<3.11
  # Later builds of Qwt are for Qt 6, and abort GNU Radio's Qt 5 displays.
  - qwt 6.3.0 *_0
  # To build. pybind11-abi holds pybind11 to a version that can share GNU Radio's types.
  - c-compiler
  - cxx-compiler
  - pybind11
  - pybind11-abi
  - libboost-devel
  - gmp
  - cmake
  - ninja
  - pkg-config
  # The core's libraries
  - brotli
  - fftw
  - gsl
  - isa-l
  - jansson
  - libsndfile
  - jbig
  - libiconv
  - liblzma-devel
  - m4ri
  - volk
  - zlib
  # The apps
  - matplotlib-base
  - numpy
  - pillow
  - pyqtgraph
  - pyzmq
