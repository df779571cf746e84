package org.gemtrack.jobs.results;

import java.io.Serializable;
import java.util.List;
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

    /** The events by their number of tracks, the tracks by their shape, and the events by their topology. */
    public final SortedMap<Integer, Long> multiplicities = new TreeMap<>();

    public final SortedMap<String, Long> shapes = new TreeMap<>();
    public final SortedMap<Topology, Long> topologies = new TreeMap<>();

    /** An event to be drawn. */
    public record Example(Key key, Hits hits, List<Track> tracks, List<Vertex> vertices) implements Serializable {}

    void add(EventRow row) {
        multiplicities.merge(row.tracks().size(), 1L, Long::sum);
        for (TrackRow track : row.tracks()) {
            shapes.merge(track.track.shape(), 1L, Long::sum);
            theta.add(track.theta == null ? Double.NaN : Math.toDegrees(track.theta.value()));
            phi.add(track.phi == null ? Double.NaN : Math.toDegrees(track.phi.value()));
            probability.add(track.pValue);
        }
        TrackedEvent event = row.tracked();
        Vertices vertices = event == null ? null : event.vertices();
        if (vertices != null) {
            topologies.merge(vertices.topology(), 1L, Long::sum);
            vertices.primary().ifPresent(vertex -> opening.add(Math.toDegrees(vertex.openingAngle())));
        }
        int kind = Math.min(EXAMPLES, row.tracks().size());
        if (event != null && kind > 0 && row.size() <= LARGEST_EXAMPLE && isFirst(kind, row.key())) {
            examples.put(kind, new Example(row.key(), event.alignedHits(), event.tracks(), row.vertices()));
        }
    }

    private boolean isFirst(int kind, Key key) {
        Example held = examples.get(kind);
        return held == null || key.compareTo(held.key) < 0;
    }

    void add(Overview other) {
        other.multiplicities.forEach((tracks, count) -> multiplicities.merge(tracks, count, Long::sum));
        other.shapes.forEach((shape, count) -> shapes.merge(shape, count, Long::sum));
        other.topologies.forEach((topology, count) -> topologies.merge(topology, count, Long::sum));
        theta.add(other.theta);
        phi.add(other.phi);
        opening.add(other.opening);
        probability.add(other.probability);
        other.examples.forEach((kind, example) ->
                examples.compute(kind, (unused, held) -> isFirst(kind, example.key) ? example : held));
    }
}
