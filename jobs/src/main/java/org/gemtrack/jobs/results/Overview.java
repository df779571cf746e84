package org.gemtrack.jobs.results;

import java.io.Serializable;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.gemtrack.event.Key;
import org.gemtrack.fit.Track;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.tables.EventRow;
import org.gemtrack.jobs.tables.TrackRow;
import org.gemtrack.stats.Histogram;
import org.gemtrack.tracking.TrackedEvent;
import org.gemtrack.vertex.Topology;
import org.gemtrack.vertex.Vertex;
import org.gemtrack.vertex.Vertices;

/** The distributions of some events' tracks and vertices, and a few of the events. Angles are in degrees. */
public final class Overview implements Serializable {
    private static final int EXAMPLES = 4, LARGEST_EXAMPLE = 5000;

    // The bins are fine, so that a range which suits the data can be chosen once they are all in.
    public final Histogram theta = new Histogram(0, 90, 18_000);
    public final Histogram phi = new Histogram(-180, 180, 3600);
    public final Histogram opening = new Histogram(0, 180, 180);
    public final Histogram probability = new Histogram(0, 1, 25);

    /** The event of least key with one track, with two, with three and with more. */
    public final SortedMap<Integer, Example> examples = new TreeMap<>();

    private final Map<Integer, long[]> multiplicities = new HashMap<>();
    private final Map<String, long[]> shapes = new HashMap<>();
    private final Map<Topology, long[]> topologies = new EnumMap<>(Topology.class);

    /** An event to be drawn. */
    public record Example(Key key, Hits hits, List<Track> tracks, List<Vertex> vertices) implements Serializable {}

    void add(EventRow row) {
        count(multiplicities, row.tracks().size())[0]++;
        for (TrackRow track : row.tracks()) {
            count(shapes, track.track.shape())[0]++;
            theta.add(track.theta == null ? Double.NaN : Math.toDegrees(track.theta.value()));
            phi.add(track.phi == null ? Double.NaN : Math.toDegrees(track.phi.value()));
            probability.add(track.pValue);
        }
        TrackedEvent event = row.tracked();
        Vertices vertices = event == null ? null : event.vertices();
        if (vertices != null) {
            count(topologies, vertices.topology())[0]++;
            vertices.primary().ifPresent(vertex -> opening.add(Math.toDegrees(vertex.openingAngle())));
        }
        int kind = Math.min(EXAMPLES, row.tracks().size());
        if (event != null && kind > 0 && row.size() <= LARGEST_EXAMPLE && isFirst(kind, row.key())) {
            examples.put(
                    kind,
                    new Example(row.key(), event.alignedHits(), event.result().tracks(), row.vertices()));
        }
    }

    private boolean isFirst(int kind, Key key) {
        Example held = examples.get(kind);
        return held == null || key.compareTo(held.key) < 0;
    }

    void add(Overview other) {
        other.multiplicities.forEach((tracks, count) -> count(multiplicities, tracks)[0] += count[0]);
        other.shapes.forEach((shape, count) -> count(shapes, shape)[0] += count[0]);
        other.topologies.forEach((topology, count) -> count(topologies, topology)[0] += count[0]);
        theta.add(other.theta);
        phi.add(other.phi);
        opening.add(other.opening);
        probability.add(other.probability);
        other.examples.forEach((kind, example) ->
                examples.compute(kind, (unused, held) -> isFirst(kind, example.key) ? example : held));
    }

    private static <K> long[] count(Map<K, long[]> counts, K key) {
        return counts.computeIfAbsent(key, unused -> new long[1]);
    }

    private static <K> SortedMap<K, Long> sorted(Map<K, long[]> counts) {
        var sorted = new TreeMap<K, Long>();
        counts.forEach((key, count) -> sorted.put(key, count[0]));
        return sorted;
    }

    /** Returns the events by their number of tracks. */
    public SortedMap<Integer, Long> multiplicities() {
        return sorted(multiplicities);
    }

    public SortedMap<String, Long> shapes() {
        return sorted(shapes);
    }

    public SortedMap<Topology, Long> topologies() {
        return sorted(topologies);
    }
}
