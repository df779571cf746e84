package org.gemtrack.jobs.report.page;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** A Plotly figure in the making. */
public final class Plot {
    /** Okabe and Ito's, which colour-blind readers can tell apart. */
    private static final List<String> COLOURS =
            List.of("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000");

    final String id;
    final String title;

    private final List<Attributes> traces = new ArrayList<>();
    private final Attributes layout = new Attributes();

    public Plot(String id, String title, String xTitle, String yTitle) {
        this.id = id;
        this.title = title;
        layout.set("colorway", COLOURS)
                .set("margin", Map.of("t", 30, "r", 20, "b", 50, "l", 65))
                .set("modebar.orientation", "v")
                .set("hovermode", "closest");
        Map.of("xaxis", xTitle, "yaxis", yTitle)
                .forEach((axis, name) -> layout.set(axis + ".title.text", text(name))
                        .set(axis + ".title.standoff", 8)
                        .set(axis + ".zeroline", false)
                        .set(axis + ".automargin", true)
                        .set(axis + ".exponentformat", "power")
                        .set(axis + ".minexponent", 6));
    }

    public static String colour(int index) {
        return COLOURS.get(index % COLOURS.size());
    }

    /** Keeps a text from being read as the markup that Plotly allows in labels. */
    public static String text(String text) {
        return StripSide.named(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }

    public Plot set(String path, Object value) {
        layout.set(path, value);
        return this;
    }

    /** Adds a trace of one of Plotly's types. Coordinates are arrays or collections. */
    public Attributes add(String type, String name, Object x, Object y) {
        Attributes trace = new Attributes()
                .set("type", type)
                .set("name", text(name))
                .set("x", x)
                .set("y", y);
        traces.add(trace);
        return trace;
    }

    /** Adds a bar for each count, unless all are zero. */
    public Plot bars(Map<?, Long> counts) {
        if (counts.values().stream().anyMatch(count -> count > 0)) {
            add("bar", "", counts.keySet(), counts.values());
        }
        return this;
    }

    /** Adds a mark for each row, if there are any. */
    public <T> Attributes points(String name, Collection<T> rows, ToDoubleFunction<T> x, ToDoubleFunction<T> y) {
        return rows.isEmpty()
                ? new Attributes()
                : add("scatter", name, column(rows, x), column(rows, y)).set("mode", "markers");
    }

    public static <T> double[] column(Collection<T> rows, ToDoubleFunction<T> value) {
        return rows.stream().mapToDouble(value).toArray();
    }

    /** Shows one group of traces at a time, chosen from a menu. Each name stands for equally many, in order. */
    public Plot menu(List<String> names) {
        return menu(names, 0);
    }

    /** Does so with a menu that opens on one of them. */
    public Plot menu(List<String> names, int first) {
        var buttons = new ArrayList<Object>();
        for (int index = 0; index < names.size(); index++) {
            int chosen = index;
            List<Boolean> visible = IntStream.range(0, traces.size())
                    .mapToObj(trace -> trace * names.size() / traces.size() == chosen)
                    .toList();
            buttons.add(
                    Map.of("label", text(names.get(index)), "method", "restyle", "args", List.of("visible", visible)));
        }
        for (int trace = 0; trace < traces.size(); trace++) {
            traces.get(trace).set("visible", trace * names.size() / traces.size() == first);
        }
        return set(
                "updatemenus",
                List.of(Map.of(
                        "buttons", buttons, "active", first, "x", 0, "xanchor", "left", "y", 1.02, "yanchor",
                        "bottom")));
    }

    public int size() {
        return traces.size();
    }

    boolean isEmpty() {
        return traces.isEmpty();
    }

    Map<String, Object> figure() {
        return Map.of("id", id, "data", traces.stream().map(Attributes::values).toList(), "layout", layout.values());
    }
}
