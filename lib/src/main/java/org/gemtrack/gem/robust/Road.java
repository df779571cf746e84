package org.gemtrack.gem.robust;

import org.gemtrack.gem.Component;
import org.gemtrack.gem.Event;
import org.gemtrack.gem.TrackLength;
import org.gemtrack.shape.Curve;
import org.gemtrack.shape.Model;

/** The expectation step for one component: which hits lie in the road around its shape, and what each weighs. */
final class Road {
    /** A line through the χ² that a track's own hit exceeds about once in 20,000, for one to three constraints. */
    private static final double GATE_BASE = 13, GATE_PER_CONSTRAINT = 3.4;

    /** The hits' spacings to look beyond each end: more bridges longer gaps, and tests more hits. */
    private static final double SPACINGS_AHEAD = 8;

    /** A long track looks at least this much further than it reaches, so that it grows in few steps. */
    private static final double LEAST_WIDENING = 1.5;

    /** One that is being revised looks further, across the thin patches that broke it into pieces. */
    private static final double BOLD_WIDENING = 4;

    /** Only a track of so many hits does that. A shorter one already looks past such patches, and would only meet others. */
    private static final int LONG = 50;

    /** With more hits than this in a resolution, several lie beyond a track's end, by up to so many resolutions. */
    private static final double DENSE = 4, TAIL = 3;

    /** A track is split where this many hits are missing, and half as many as it has. Only a revision crosses such a gap. Tuned. */
    private static final double WIDEST_GAP = 25;

    /** The hits needed to know a track's rate, and so to split it at a gap; fewer do to cut off a lone last hit. Tuned. */
    private static final int FEWEST_TO_PART = 12, FEWEST_TO_TRIM = 7;

    private final Event event;
    private final Neighbours neighbours;

    // By hit.
    private final double[] closeness;
    private final double[] position;
    private final double[] cost;

    /** The call of {@link #gather} that computed each position, which is costly on a circle or a helix. */
    private final long[] placedIn;

    private long gathered;

    private final int[] inside;
    private final double[] squares;

    private int first;
    private int last;

    Road(Event event, Neighbours neighbours) {
        this.event = event;
        this.neighbours = neighbours;
        closeness = new double[event.capacity];
        position = new double[event.capacity];
        cost = new double[event.capacity];
        placedIn = new long[event.capacity];
        inside = new int[event.capacity];
        squares = new double[event.capacity];
    }

    /** Returns the squared distance at which the road ends. */
    static double gate(Model model) {
        return gate(model.codimension());
    }

    static double gate(int constraints) {
        return GATE_BASE + GATE_PER_CONSTRAINT * constraints;
    }

    /**
     * Gives a fitted component its hits, their weights and its volume.
     *
     * @param others the density of the other components at each hit
     * @param noise the density of noise
     * @param sharing the weight of the other components in the background that its ends are judged against; at 0, it
     *     ignores them altogether
     * @param slack the factor by which to take the variance of a hit as larger than it is
     * @param far whether even a short component looks as far as a long one
     */
    void gather(Component component, double[] others, double noise, double sharing, double slack, boolean far) {
        Model model = component.model;
        int count = findInside(component, others, noise, 1 / slack, far ? BOLD_WIDENING : widening(component, sharing));
        double volume = model.volume();
        first = 0;
        last = count - 1;
        if (model instanceof Curve curve && count > 1) {
            gathered++;
            for (int k = 0; k < count; k++) {
                position[inside[k]] = curve.position(inside[k]);
                placedIn[inside[k]] = gathered;
            }
            double rate = component.yield / TrackLength.of(span(component, curve), component.size);
            event.sorter.sort(inside, 0, count, position);
            chooseExtent(count, rate, rate / volume, others, noise, sharing);
            volume *= TrackLength.of(position[inside[last]] - position[inside[first]], last - first + 1);
            if (rate > DENSE) {
                takeTails(count);
            }
            // The stretch may have grown, and its hits with it.
            component.yield *= (last - first + 1.0) / component.size;
        }
        component.volume = volume;
        component.size = 0;
        double peak = component.yield / volume;
        for (int k = first; k <= last; k++) {
            int hit = inside[k];
            double density = peak * closeness[hit];
            component.add(hit, density / (density + (sharing > 0 ? others[hit] : 0) + noise), density);
        }
    }

    /** Returns the length between a component's outermost hits. Nearly all are still in its road, and so have a position. */
    private double span(Component component, Curve curve) {
        double low = Double.MAX_VALUE, high = -Double.MAX_VALUE;
        for (int k = 0; k < component.size; k++) {
            int hit = component.hits[k];
            double along = placedIn[hit] == gathered ? position[hit] : curve.position(hit);
            low = along < low ? along : low;
            high = along > high ? along : high;
        }
        return high - low;
    }

    private int findInside(Component component, double[] others, double noise, double shrink, double widening) {
        int[] near = neighbours.around(component, widening);
        int candidates = neighbours.count;
        Model model = component.model;
        double gate = gate(model);
        int count = 0;
        // Whether a hit is inside cannot be predicted, so it is not branched on.
        for (int k = 0; k < candidates; k++) {
            double distance = shrink * model.distanceSquared(near[k]);
            inside[count] = near[k];
            squares[count] = distance;
            count += distance < gate ? 1 : 0;
        }
        for (int k = 0; k < count; k++) {
            closeness[inside[k]] = Tabulated.gaussian(squares[k]);
        }
        for (int k = 0; event.oneHitPerLayer && k < count; k++) {
            cost[inside[k]] = (others[inside[k]] + noise) / closeness[inside[k]];
        }
        return component.filled ? count : event.layers.thin(inside, count, cost);
    }

    /** Returns the factor by which to widen the ball around a component's hits, whose radius is half its length. */
    private static double widening(Component component, double sharing) {
        return Math.max(
                sharing == 0 && component.size >= LONG ? BOLD_WIDENING : LEAST_WIDENING,
                1 + 2 * SPACINGS_AHEAD / component.size);
    }

    /** Finds the run of hits along the curve whose evidence most outweighs the gaps between them (Kadane's scan). */
    private void chooseExtent(int count, double rate, double peak, double[] others, double noise, double sharing) {
        double best = Double.NEGATIVE_INFINITY, running = 0;
        double span = position[inside[count - 1]] - position[inside[0]];
        for (int k = 0, start = 0; k < count; k++) {
            int hit = inside[k];
            if (k > 0) {
                double missing = missing(inside[k - 1], hit, rate);
                double gap = position[hit] - position[inside[k - 1]];
                // The track's own rate may already be thinned by this gap, so the hits on its two sides are asked too.
                boolean apart = sharing > 0
                        && !event.layered
                        && Math.max(missing, 2 * gap > span ? gap * count / (span - gap) : 0)
                                > Math.max(WIDEST_GAP, count / 2.0)
                        && count > (k == 1 || k == count - 1 ? FEWEST_TO_TRIM : FEWEST_TO_PART);
                running = apart ? 0 : running - missing;
            }
            if (running <= 0) {
                running = 0;
                start = k;
            }
            running += Tabulated.log(1 + peak * closeness[hit] / (noise + sharing * others[hit]));
            if (running > best) {
                best = running;
                first = start;
                last = k;
            }
        }
    }

    /** Hits err along a track too, so a dense one fades out beyond its ends. Those hits must not make another. */
    private void takeTails(int count) {
        double start = position[inside[first]] - TAIL, end = position[inside[last]] + TAIL;
        while (first > 0 && position[inside[first - 1]] > start) {
            first--;
        }
        while (last < count - 1 && position[inside[last + 1]] < end) {
            last++;
        }
    }

    /** Returns the hits expected between two. Between layers a detector records nothing, however wide the gap. */
    private double missing(int from, int to, double rate) {
        double expected = rate * (position[to] - position[from]);
        return event.layered ? Math.min(expected, Math.abs((double) event.layer[to] - event.layer[from])) : expected;
    }
}
