package org.gemtrack.align.fine;

import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import org.gemtrack.detector.GivenPlacement;
import org.gemtrack.event.Readout;
import org.gemtrack.stats.Vector2;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.TrackedEvent;
import org.gemtrack.tracking.Tracker;
import org.jspecify.annotations.Nullable;

/**
 * Fits placements, resolutions and scattering to tracks, in {@link Iteration}s that each find the tracks anew.
 *
 * @param given what the user has said of a slot's placement
 * @param beam the slopes that the first run's tracks must have on average, if they are given
 * @param finest for each slot, the least resolution that its pixels allow
 */
public record FineAlignment(
        IntFunction<GivenPlacement> given, @Nullable Vector2 beam, List<Vector2> finest) {
    /** Fewer tracks than this determine nothing that can be trusted. */
    public static final int FEWEST_TRACKS = 30;

    private static final int MOST_ITERATIONS = 30;

    /** More tracks than this gain little. The work for one grows as the cube of the layers, and is bounded too. */
    private static final double MOST_TRACKS = 30_000, MOST_WORK = 5e7;

    /** So many tracks serve while the detector is still changing, and half as many however many layers there are. */
    private static final int FEW_TRACKS = 3_000;

    /**
     * It has converged when a step gains under this χ² for each track, and the variances change by under this share. A
     * change below SWING that undoes the last is an oscillation.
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

    /** Places some slots, with tracks that have clusters in some fewest sensors. */
    public Outcome run(Setup start, Set<Integer> moving, List<Readout> events) {
        double cube = Math.pow(start.detector().tracking().length, 3);
        int budget = (int) Math.min(MOST_TRACKS, Math.max(FEW_TRACKS / 2.0, MOST_WORK / cube));
        int wanted = Math.min(budget / 3, FEW_TRACKS);
        double damping = 1;
        Setup setup = start;
        Iteration first = null, previous = null;
        for (int count = 1; ; count++) {
            List<TrackedEvent> tracked = Tracker.trackFirst(setup, events, wanted);
            int found = TrackedEvent.tracks(tracked);
            if (found < FEWEST_TRACKS) {
                return new Outcome(null, found, false);
            }
            var iteration = new Iteration(setup, tracked, moving, this);
            first = Objects.requireNonNullElse(first, iteration);
            // Among few tracks, one that comes and goes at the cut is enough to keep the solution moving.
            double slack = (1 + 200.0 / iteration.tracks()) * (count > MOST_ITERATIONS / 2 ? 3 : 1);
            // Errors that follow the pixels are not Gaussian, and can make the variances swing.
            double change = iteration.varianceChange();
            damping /= previous != null && change < SWING && iteration.undoes(previous) ? 2 : 1;
            previous = iteration;
            boolean calm = iteration.moved() < MOVED * slack && damping * change < CHANGED * slack;
            if ((calm && (wanted == budget || found < wanted)) || count == MOST_ITERATIONS) {
                return new Outcome(iteration, iteration.tracks(), calm && !losesAny(moving, first, iteration));
            }
            wanted = damping * change < 3 * CHANGED * slack ? budget : wanted;
            setup = iteration.next(damping);
        }
    }

    private static boolean losesAny(Set<Integer> slots, Iteration first, Iteration last) {
        return slots.stream().anyMatch(slot -> last.hitFraction(slot) < LOST * first.hitFraction(slot));
    }
}
