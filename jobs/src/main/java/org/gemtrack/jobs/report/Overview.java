package org.gemtrack.jobs.report;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.gemtrack.fit.Track;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.jobs.report.page.Histogram;
import org.gemtrack.jobs.report.page.Plot;
import org.gemtrack.shape.Measurement;
import org.gemtrack.vertex.Topology;
import org.gemtrack.vertex.Vertex;
import org.gemtrack.vertex.Vertices;
import org.jspecify.annotations.Nullable;

/** The distributions of some events' tracks and vertices, and a few of the events, for the report. */
public final class Overview implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int EXAMPLES = 4, LARGEST_EXAMPLE = 5000;

    private final Map<Integer, long[]> multiplicities = new HashMap<>();
    private final Map<String, long[]> shapes = new HashMap<>();
    private final Map<Topology, long[]> topologies = new EnumMap<>(Topology.class);
    private final Histogram theta = new Histogram(0, 90, 18_000);
    private final Histogram phi = new Histogram(-180, 180, 3600);
    private final Histogram opening = new Histogram(0, 180, 180);
    private final Histogram probability = new Histogram(0, 1, 25);

    /** The event of least key with one track, with two, and so on. */
    private final SortedMap<Integer, Example> examples = new TreeMap<>();

    private record Example(Key key, Hits hits, List<Track> tracks, List<Vertex> vertices) implements Serializable {}

    /** Takes no hits for an event that was refused, and no vertices if none were sought. */
    public void addEvent(Key key, @Nullable Hits hits, List<Track> tracks, @Nullable Vertices vertices) {
        count(multiplicities, tracks.size())[0]++;
        if (vertices != null) {
            count(topologies, vertices.topology())[0]++;
            vertices.primary().ifPresent(vertex -> opening.add(Math.toDegrees(vertex.openingAngle())));
        }
        if (hits != null && !tracks.isEmpty() && hits.size() <= LARGEST_EXAMPLE) {
            offer(new Example(key, hits, tracks, vertices == null ? List.of() : vertices.all()));
        }
    }

    public void addTrack(String shape, @Nullable Measurement itsTheta, @Nullable Measurement itsPhi, double pValue) {
        count(shapes, shape)[0]++;
        theta.add(itsTheta == null ? Double.NaN : Math.toDegrees(itsTheta.value()));
        phi.add(itsPhi == null ? Double.NaN : Math.toDegrees(itsPhi.value()));
        probability.add(pValue);
    }

    public void add(Overview other) {
        other.multiplicities.forEach((tracks, count) -> count(multiplicities, tracks)[0] += count[0]);
        other.shapes.forEach((shape, count) -> count(shapes, shape)[0] += count[0]);
        other.topologies.forEach((topology, count) -> count(topologies, topology)[0] += count[0]);
        theta.add(other.theta);
        phi.add(other.phi);
        opening.add(other.opening);
        probability.add(other.probability);
        other.examples.values().forEach(this::offer);
    }

    private void offer(Example event) {
        examples.merge(
                Math.min(EXAMPLES, event.tracks().size()),
                event,
                (held, other) -> held.key().compareTo(other.key()) <= 0 ? held : other);
    }

    private static <K> long[] count(Map<K, long[]> counts, K key) {
        return counts.computeIfAbsent(key, unused -> new long[1]);
    }

    private static <K> Map<Object, Long> sorted(Map<K, long[]> counts, Function<K, Object> label) {
        var sorted = new LinkedHashMap<Object, Long>();
        new TreeMap<>(counts).forEach((key, count) -> sorted.put(label.apply(key), count[0]));
        return sorted;
    }

    long events() {
        return multiplicities.values().stream().mapToLong(count -> count[0]).sum();
    }

    long tracks() {
        return shapes.values().stream().mapToLong(count -> count[0]).sum();
    }

    List<Plot> trackPlots() {
        Plot multiplicity = new Plot("multiplicity", "Tracks in an event", "tracks", "events")
                .bars(sorted(multiplicities, tracks -> tracks));
        return List.of(
                multiplicities.keySet().stream().allMatch(tracks -> tracks < 16)
                        ? multiplicity.set("xaxis.dtick", 1)
                        : multiplicity,
                histogram("probability", "χ² probability", "p-value", "tracks", probability),
                histogram("theta", "Angle to the z axis", "θ (degrees)", "tracks", theta),
                histogram("phi", "Angle from x towards y", "φ (degrees)", "tracks", phi),
                new Plot("shapes", "Shapes", "shape", "tracks")
                        .bars(shapes.size() > 1 ? sorted(shapes, shape -> shape) : Map.of()));
    }

    List<Plot> vertexPlots() {
        return List.of(
                new Plot("topologies", "Topologies", "topology", "events").bars(sorted(topologies, Column::label)),
                histogram(
                        "opening",
                        "Least angle between an interaction's tracks",
                        "opening angle (degrees)",
                        "events",
                        opening));
    }

    private static Plot histogram(String id, String title, String xTitle, String yTitle, Histogram histogram) {
        return new Plot(id, title, xTitle, yTitle).bars(histogram.bars()).set("bargap", 0);
    }

    List<Plot> examplePlots(List<Key.Part> key, String unit) {
        var plots = new ArrayList<Plot>();
        examples.forEach((tracks, event) -> plots.add(new EventPlot(
                        "example-" + tracks,
                        event.key().show(key),
                        unit,
                        event.hits(),
                        event.tracks(),
                        event.vertices())
                .plot()));
        return plots;
    }
}
