# The Debian package. scripts/release runs nfpm in the folder of a Linux archive.
name: orbitcat
version: ${VERSION}
arch: ${ARCH}
section: science
priority: optional
maintainer: The orbitcat project
description: |
  graphlet and orbit counter for coloured, directed graphs
  catbuild enumerates graphlets and orbits into catalogue files. catquery looks
  them up, and counts them in host graphs.
contents:
  - { src: catbuild, dst: /usr/bin/catbuild }
  - { src: catquery, dst: /usr/bin/catquery }
  - { src: README.md, dst: /usr/share/doc/orbitcat/README.md }
  - { src: docs, dst: /usr/share/doc/orbitcat/docs, type: tree }
  - { src: licences, dst: /usr/share/doc/orbitcat/licences, type: tree }
  - { src: slurm, dst: /usr/share/orbitcat/slurm, type: tree }
  - { src: completions/catbuild.bash, dst: /usr/share/bash-completion/completions/catbuild }
  - { src: completions/catquery.bash, dst: /usr/share/bash-completion/completions/catquery }
  - { src: completions/catbuild.fish, dst: /usr/share/fish/vendor_completions.d/catbuild.fish }
  - { src: completions/catquery.fish, dst: /usr/share/fish/vendor_completions.d/catquery.fish }
  - { src: completions/catbuild.zsh, dst: /usr/share/zsh/vendor-completions/_catbuild }
  - { src: completions/catquery.zsh, dst: /usr/share/zsh/vendor-completions/_catquery }
