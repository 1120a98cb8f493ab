title: gr-jscc
version: 0.3.0
brief: Joint source-channel coding, in which one code both compresses data and protects it
tags:
  - sdr
  - fec
  - ldpc
  - polar codes
  - compression
author:
  - The gr-jscc developers
copyright_owner:
  - The gr-jscc developers
license: GPL-3.0-or-later
gr_supported_version:
  - "3.10"
description: |-
  Blocks that encode and decode sparse bit streams with protograph LDPC and double polar codes.
  A burst link that carries files between software radios at signal-to-noise ratios below 0 dB.
  Tools that design and simulate such codes.
file_format: 1
