# CPack reads this in a cross build. It makes dpkg-shlibdeps look for the libraries, and for the
# packages that own them, in the sysroot.
set(ENV{DEB_HOST_ARCH} ${CPACK_DEBIAN_PACKAGE_ARCHITECTURE})
set(ENV{DPKG_ADMINDIR} ${CPACK_CUELIGHT_SYSROOT}/dpkg)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS_PRIVATE_DIRS
  ${CPACK_CUELIGHT_SYSROOT}/root/lib/${CPACK_CUELIGHT_TRIPLET}
  ${CPACK_CUELIGHT_SYSROOT}/root/usr/lib/${CPACK_CUELIGHT_TRIPLET})
