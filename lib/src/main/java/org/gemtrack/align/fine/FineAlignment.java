package org.gemtrack.align.fine;

import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.function.IntFunction;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.LayerOverrides;
import org.gemtrack.detector.Placement;
import org.gemtrack.stats.Vector2;
import org.gemtrack.tracking.TrackingRules;
import org.jspecify.annotations.Nullable;

/**
 * Fits placements, resolutions and scattering to tracks, in {@link Iteration}s that each search for the tracks anew.
 *
 *
 * @param overrides what the user has said of a slot
 * @param beam the slopes that the first run's tracks must have on average, if they are given
 * @param finest for each slot, the least resolution that its pixels allow
 */
public record FineAlignment(
        IntFunction<LayerOverrides> overrides, @Nullable Vector2 beam, List<Vector2> finest) {
    /** Fewer tracks than this determine nothing that can be trusted. */
    public static final int FEWEST_TRACKS = 30;

    private static final int MOST_ITERATIONS = 30;

    /** More tracks than this gain little. The work for one grows as the cube of the layers, and is bounded too. */
    private static final int MOST_BUDGET = 30_000, LEAST_BUDGET = 1_500;

    private static final double WORK = 5e7;

    /**
     * It has converged when a step gains under this χ² for each track, and the variances change by under this share. A
     * change below SWING that has stopped shrinking is an oscillation.
     */
    private static final double MOVED = 0.01, CHANGED = 0.03, SWING = 0.3;

    /** A layer is lost if its share of the tracks falls to this much of what it was. */
    private static final double LOST = 0.25;

    /**
     * How it ended.
     *
     * @param last null if there were too few tracks
     * @param settled whether it converged, and with every layer that was on the tracks at first
     */
    public record Outcome(@Nullable Iteration last, int tracks, boolean settled) {}

    /** Places some slots. It finds tracks, solves, narrows the errors, and repeats. Few tracks are used until little changes. */
    public Outcome run(Detector start, SortedMap<Integer, Placement> moving, ClusteredEvents events, int fewest) {
        int budget = (int) Math.min(MOST_BUDGET, Math.max(LEAST_BUDGET, WORK / Math.pow(start.tracking().length, 3)));
        int wanted = Math.min(budget / 3, 3_000);
        Detector detector = start;
        double damping = 1, change = Double.POSITIVE_INFINITY;
        var atFirst = new double[start.size()];
        SortedMap<Integer, Placement> placements = moving;
        for (int count = 1; ; count++) {
            List<ClusteredEvents.Found> found = events.tracks(detector, TrackingRules.TAILS, fewest, wanted);
            if (found.size() < FEWEST_TRACKS) {
                return new Outcome(null, found.size(), false);
            }
            var iteration = new Iteration(detector, placements, new SelectedTracks(found, events, detector), this);
            if (count == 1) {
                Arrays.setAll(atFirst, iteration::hitFraction);
            }
            // Among few tracks, one that comes and goes at the cut is enough to keep the solution moving.
            double slack = (1 + 200.0 / iteration.tracks()) * (count > MOST_ITERATIONS / 2 ? 3 : 1);
            // Errors that follow the pixels are not Gaussian, and can make the variances swing. Each swing shortens the
            // step.
            damping /= iteration.varianceChange() > 0.9 * change && iteration.varianceChange() < SWING ? 2 : 1;
            change = iteration.varianceChange();
            boolean calm = iteration.moved() < MOVED * slack && damping * change < CHANGED * slack;

            if ((calm && (wanted == budget || found.size() < wanted)) || count == MOST_ITERATIONS) {
                boolean lost =
                        moving.keySet().stream().anyMatch(slot -> iteration.hitFraction(slot) < LOST * atFirst[slot]);
                return new Outcome(iteration, iteration.tracks(), calm && !lost);
            }
            wanted = damping * change < 3 * CHANGED * slack ? budget : wanted;
            detector = iteration.next(damping);
            placements = iteration.placements();
        }
    }
}
