package org.gemtrack.jobs.report.event;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.fit.Track;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.report.page.Attributes;
import org.gemtrack.jobs.report.page.Page;
import org.gemtrack.jobs.report.page.Plot;
import org.gemtrack.jobs.text.Prose;
import org.gemtrack.vertex.Vertex;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/** Draws an event, flat or rotatable: hits in their tracks' colours, noise in grey, shapes and vertices. */
public final class EventPlot {
    private static final String GREY = "#b8b8b8";
    private static final int MOST_IN_LEGEND = 14;

    private final Hits hits;
    private final List<Track> tracks;
    private final int[] owners;
    private final boolean solid;
    private final Plot plot;

    /** Takes the unit of length, as axes are to name it. Of more than three axes, it draws the first. */
    public EventPlot(String id, String title, String unit, Hits hits, List<Track> tracks, List<Vertex> vertices) {
        this.hits = hits;
        this.tracks = tracks;
        owners = owners(tracks);
        solid = hits.dimension() > 2;
        plot = new Plot(id, title, "x (" + unit + ")", "y (" + unit + ")").set("showlegend", true);
        if (solid) {
            Stream.of("x", "y", "z")
                    .forEach(axis -> plot.set("scene." + axis + "axis.title.text", axis + " (" + unit + ")"));
            plot.set("margin", Map.of("t", 25, "r", 0, "b", 25, "l", 0))
                    .set(
                            "scene.camera",
                            Map.of("eye", Map.of("x", 1.7, "y", 1.4, "z", 0.7), "center", Map.of("z", -0.15)));
            frame();
        } else {
            plot.set("yaxis.scaleanchor", "x");
        }
        trace("hits", IntStream.range(0, hits.size()).mapToObj(this::place).toList(), "markers")
                .set("marker.color", colours(tracks))
                .set("marker.size", (hits.size() > 500 ? 3 : 6) / (solid ? 1.6 : 1))
                .set(
                        "text",
                        IntStream.range(0, hits.size()).mapToObj(this::describe).toList())
                .set("showlegend", false);
        for (int t = 0; t < tracks.size(); t++) {
            outline(tracks.get(t), t + ": " + tracks.get(t).shape()).set("showlegend", tracks.size() <= MOST_IN_LEGEND);
        }
        if (hasNoise()) {
            trace("noise", List.of(Vector3D.NaN), "markers").colour(GREY);
        }
        for (Vertex.Kind kind : Vertex.Kind.values()) {
            mark(kind, vertices.stream().filter(vertex -> vertex.kind() == kind).toList());
        }
    }

    /** Returns the HTML of a page with this plot, and with some tables under it. */
    public String page(String title, String summary, List<List<List<String>>> tables) {
        Page page = new Page(title).paragraph(summary).plot(plot(), true);
        tables.forEach(page::table);
        return page.html();
    }

    public Plot plot() {
        return plot;
    }

    /** Adds a slider that goes through some earlier steps to the result. */
    public EventPlot withSteps(List<List<Track>> steps) {
        var starts = new ArrayList<>(List.of(1, plot.size()));
        for (List<Track> step : steps) {
            step.forEach(
                    track -> outline(track, track.shape()).set("visible", false).set("showlegend", false));
            starts.add(plot.size());
        }
        var stops = new ArrayList<>(List.of(stop("hits", List.of(), 0, 0)));
        for (int s = 0; s < steps.size(); s++) {
            stops.add(stop("step " + (s + 1), steps.get(s), starts.get(s + 1), starts.get(s + 2)));
        }
        stops.add(stop("result", tracks, starts.get(0), starts.get(1)));
        Attributes slider = new Attributes().set("steps", stops).set("active", stops.size() - 1);
        slider.set("pad", Map.of("t", 55, "b", 15, "l", 20, "r", 20)).set("currentvalue.visible", false);
        plot.set("sliders", List.of(slider.values()));
        return this;
    }

    /** Shows the hits in some tracks' colours, and a range of the other traces. */
    private Map<String, Object> stop(String label, List<Track> shown, int from, int to) {
        List<Boolean> visible = IntStream.range(0, plot.size())
                .mapToObj(trace -> trace == 0 || (trace >= from && trace < to))
                .toList();
        var colours = new ArrayList<Object>(List.of(colours(shown)));
        IntStream.range(1, plot.size())
                .forEach(trace -> colours.add(trace == 1 + tracks.size() && hasNoise() ? GREY : "#000000"));
        Map<String, Object> style = Map.of("visible", visible, "marker.color", colours);
        return Map.of("label", label, "method", "restyle", "args", List.of(style));
    }

    /** Gives the axes one scale, unless the event is so slender that its tracks would merge. Then it stretches a little. */
    private void frame() {
        List<DoubleSummaryStatistics> ranges = IntStream.range(0, 3)
                .mapToObj(axis -> IntStream.range(0, hits.size())
                        .filter(hits::isFinite)
                        .mapToDouble(hit -> hits.at(axis, hit))
                        .summaryStatistics())
                .toList();
        double[] sides = ranges.stream()
                .mapToDouble(range -> range.getMax() - range.getMin())
                .sorted()
                .toArray();
        double shortest = sides[2] < 3 * sides[1] ? sides[2] : sides[2] / 8;
        for (int axis = 0; axis < 3; axis++) {
            double low = ranges.get(axis).getMin(),
                    high = ranges.get(axis).getMax(),
                    half = 0.55 * Math.max(shortest, high - low);
            plot.set(
                    "scene." + "xyz".charAt(axis) + "axis.range",
                    List.of((low + high) / 2 - half, (low + high) / 2 + half));
        }
        plot.set("scene.aspectmode", "cube");
    }

    private boolean hasNoise() {
        return Arrays.stream(owners).anyMatch(owner -> owner < 0);
    }

    private Vector3D place(int hit) {
        return new Vector3D(hits.at(0, hit), hits.dimension() > 1 ? hits.at(1, hit) : 0, solid ? hits.at(2, hit) : 0);
    }

    private Attributes trace(String name, List<Vector3D> points, String mode) {
        Attributes trace = plot.add(
                solid ? "scatter3d" : "scatter",
                name,
                Plot.column(points, Vector3D::getX),
                Plot.column(points, Vector3D::getY));
        return (solid ? trace.set("z", Plot.column(points, Vector3D::getZ)) : trace).set("mode", mode);
    }

    private Attributes outline(Track track, String name) {
        var text = new StringJoiner("<br>").add(track.size() + " hits");
        track.geometry().theta().ifPresent(theta -> text.add("θ " + degrees(theta.value())));
        track.geometry().phi().ifPresent(phi -> text.add("φ " + degrees(phi.value())));
        track.geometry()
                .parameters()
                .forEach((parameter, measured) -> text.add(parameter + " " + Prose.number(measured.value(), 4)));
        track.pValue().ifPresent(p -> text.add("χ² " + Prose.number(track.chi2(), 3) + " / " + track.ndf()));
        return trace(name, TrackOutline.of(track, hits), "lines")
                .set("line.color", colour(track))
                .set("line.width", solid ? 3 : 1.5)
                .set("text", text.toString());
    }

    private void mark(Vertex.Kind kind, List<Vertex> vertices) {
        List<Vector3D> places = vertices.stream()
                .map(Vertex::position)
                .map(at -> new Vector3D(
                        at.get(0).value(), at.get(1).value(), solid ? at.get(2).value() : 0))
                .toList();
        if (!places.isEmpty()) {
            trace(Column.label(kind), places, "markers")
                    .set("marker.color", "#000000")
                    .set("marker.size", solid ? 7 : 13)
                    .set("marker.line.width", 2)
                    .set("marker.symbol", kind == Vertex.Kind.KINK ? "diamond-open" : "circle-open")
                    .set("text", vertices.stream().map(EventPlot::describe).toList());
        }
    }

    private static String describe(Vertex vertex) {
        return "tracks " + vertex.tracks() + "<br>opening " + degrees(vertex.openingAngle());
    }

    private String describe(int hit) {
        return "hit " + hit + (owners[hit] < 0 ? ", noise" : ", track " + owners[hit])
                + (hits.hasLayers() ? "<br>layer " + hits.layer(hit) : "")
                + (hits.hasEnergies() ? "<br>energy " + Prose.number(hits.energy(hit), 4) : "");
    }

    private static String degrees(double radians) {
        return Prose.number(Math.toDegrees(radians), 4) + "°";
    }

    private int[] owners(List<Track> some) {
        var owner = new int[hits.size()];
        Arrays.fill(owner, -1);
        for (int t = 0; t < some.size(); t++) {
            for (int hit : some.get(t).hits()) {
                owner[hit] = t;
            }
        }
        return owner;
    }

    private List<String> colours(List<Track> some) {
        List<String> ofTracks = some.stream().map(this::colour).toList();
        return Arrays.stream(owners(some))
                .mapToObj(owner -> owner < 0 ? GREY : ofTracks.get(owner))
                .toList();
    }

    /** A track of an earlier step has the colour of the one that its median hit ends on. */
    private String colour(Track track) {
        int owner = Arrays.stream(track.hits()).map(hit -> owners[hit]).sorted().toArray()[track.size() / 2];
        return owner < 0 ? "#666666" : Plot.colour(owner);
    }
}
