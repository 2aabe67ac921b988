from matplotlib.figure import Figure


def push_plot(result):
    figure = Figure((3, 2))
    figure.subplots().plot(result["push"], "o")
    return figure
