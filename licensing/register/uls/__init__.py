"""The public access files of the FCC's Universal Licensing System."""
