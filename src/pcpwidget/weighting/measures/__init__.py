"""The built-in measures, a file for each family, and the `Kernel` that they subclass."""
