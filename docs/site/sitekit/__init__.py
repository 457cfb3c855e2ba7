"""The Sphinx extensions of the docs site."""

#: The output in which in_kernel.py hands over a plot.
PLOT = "application/vnd.pcpwidget.site+json"
