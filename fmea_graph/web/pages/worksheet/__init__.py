"""The worksheet as a grid."""
