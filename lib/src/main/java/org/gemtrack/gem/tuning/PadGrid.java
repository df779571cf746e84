package org.gemtrack.gem.tuning;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.gem.Event;
import org.gemtrack.hits.Hits;
import org.gemtrack.stats.Lattice;

/** The grid of pads or pixels that a sample's hits lie on, and the stack of its layers. */
final class PadGrid {
    /** Fewer gaps between distinct values may be those of a single track, and show no grid unless they are even. */
    private static final int FEWEST_GAPS = 3;

    /** With fewer, an axis's pitch may be the distance between tracks. */
    private static final int SURE_GAPS = 8;

    private static final double ROOT_12 = Math.sqrt(Event.SIDE_SQUARED_PER_VARIANCE);

    /** What one axis's values show. The pitch is zero if they are on no grid. */
    private record AxisPitch(double pitch, boolean repeats, boolean sure) {}

    private final List<Hits> events;
    private final List<AxisPitch> axes;

    PadGrid(List<Hits> events) {
        this.events = events;
        axes = IntStream.range(0, events.isEmpty() ? 0 : events.get(0).dimension())
                .mapToObj(this::axis)
                .toList();
    }

    private AxisPitch axis(int axis) {
        Lattice lattice = Lattice.of(events.stream()
                .flatMapToDouble(hits -> TuningSample.axis(hits, axis))
                .sorted()
                .toArray());
        boolean onGrid = lattice.oddGaps() == 0 || (lattice.repeats() && lattice.gaps() >= FEWEST_GAPS);
        return new AxisPitch(
                onGrid ? lattice.step() : 0, lattice.repeats(), lattice.repeats() && lattice.gaps() >= SURE_GAPS);
    }

    /**
     * Returns the error that the finest pitch leaves, or zero if there is no grid. A track along a row of pads has no
     * residuals, and is still no better known than that. One axis of few values is just a stack of planes.
     */
    double floor() {
        List<AxisPitch> grid = axes.stream().filter(axis -> axis.pitch > 0).toList();
        return grid.size() > 1 && grid.stream().anyMatch(AxisPitch::repeats)
                ? grid.stream().mapToDouble(AxisPitch::pitch).min().orElseThrow() / ROOT_12
                : 0;
    }

    /** Returns the error that one axis's own pitch leaves. */
    double floor(int axis) {
        return floor() > 0 && axes.get(axis).sure ? axes.get(axis).pitch / ROOT_12 : floor();
    }

    /** Returns the one axis whose value is the layer's, or -1. */
    int stack() {
        int[] found = IntStream.range(0, axes.size()).filter(this::isStack).toArray();
        return found.length == 1 && axes.size() > 1 ? found[0] : -1;
    }

    private boolean isStack(int axis) {
        var places = new HashMap<Integer, Double>();
        for (Hits hits : events) {
            for (int hit = 0; hits.hasLayers() && hit < hits.size(); hit++) {
                Double before = places.put(hits.layer(hit), hits.at(axis, hit));
                if (before != null && before != hits.at(axis, hit)) {
                    return false;
                }
            }
        }
        return new HashSet<>(places.values()).size() > 1;
    }
}
