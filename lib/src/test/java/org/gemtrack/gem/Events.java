package org.gemtrack.gem;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.gemtrack.hits.Hits;

/** Loads events for the tests of other packages. */
public final class Events {
    private Events() {}

    public static Event of(Hits hits, double... resolution) {
        var rules = new Rules(List.of());
        rules.resolution = resolution;
        var event = new Event(rules, hits.dimension(), hits.size());
        event.load(hits);
        return event;
    }

    /** Returns hits that are uniform in a cube. */
    public static Hits uniform(int count, int dimension, double side) {
        var random = new SplittableRandom(count);
        return Hits.of(Stream.generate(() -> random.doubles(count, 0, side).toArray())
                .limit(dimension)
                .toArray(double[][]::new));
    }
}
