package org.gemtrack.gem.robust;

import java.util.Arrays;
import org.gemtrack.gem.Component;
import org.gemtrack.gem.Event;
import org.gemtrack.gem.TrackLength;
import org.gemtrack.shape.Curve;
import org.hipparchus.special.Gamma;

/**
 * Measures the noise that a track stands in: that of the whole event, or that beside the track if it is clearly denser.
 * So a beam spot, a shower or a plane of hits raises the bar for the tracks inside it.
 */
final class Background {
    /** A hit is on no track, on one that has not yet been believed, or on one that has. */
    static final int PLAIN = 0, PENDING = -1, TAKEN = 1;

    /**
     * Pending tracks may be dense noise that was cut into strips, or close particles. Noise leaves plain hits between
     * its strips, so their hits count as noise only as the plain ones grow beyond so many.
     */
    private static final int STRAYS = 2;

    /** The rings beside a road, each with twice the squared radius of the last. */
    private static final int RINGS = 16;

    /** Fewer hits beside a track say nothing of a density. */
    static final int FEWEST_BESIDE = 4;

    /** In layers, a few hits that hug a track are its own cross-talk, so they are spread over at least this radius. */
    private static final double HUGGING = 15, MOST_HUGGING = 30;

    /** The log-likelihood ratio by which a band's count must exceed the event's average. */
    private static final double CLEARLY = 2;

    /** The track's own volume, and the density of noise in it. */
    double volume, density;

    /** The hits of the event that count as noise. */
    int others;

    /** The plain hits in the track's road. */
    final int[] road;

    int inRoad;

    /** What adds to that density from place to place. */
    final Spot spot;

    private final Event event;
    private final Neighbours neighbours;
    private final boolean[] own;
    private final int[] plainIn = new int[RINGS], pendingIn = new int[RINGS];
    private double start, end, room;

    Background(Event event, Neighbours neighbours) {
        this.event = event;
        this.neighbours = neighbours;
        spot = new Spot(event);
        own = new boolean[event.capacity];
        road = new int[event.capacity];
    }

    /** Takes each hit's role, and how many other hits are plain and pending. */
    void measure(Component track, int[] roles, int plain, int pending) {
        volume = track.model.volume() * measureStretch(track);
        inRoad = 0;
        boolean crowded = asNoise(plain, pending) >= FEWEST_BESIDE;
        boolean compact = spot.start(track);
        if (crowded) {
            mark(track, true);
            countBeside(track, roles, compact);
        }
        // A track that takes one hit in a layer leaves the rest of its clusters, which are neither noise nor support.
        int shadowed = event.oneHitPerLayer ? Math.min(plain, inRoad) : 0;
        inRoad = event.oneHitPerLayer ? 0 : inRoad;
        others = asNoise(plain - shadowed, pending);
        // A cloud has the covariance of its own hits, and differs from noise by thinning out towards their edges.
        room = track.filled ? Math.max(event.room(others), event.box()) : event.room(others);
        double ownShare = RobustMixture.OWN_NOISE_SHARE * track.size;
        density = ((event.layered ? others : plain + pending) + ownShare) / room;
        if (compact) {
            spot.fit(track, roles, density);
        }
        if (crowded) {
            density = Math.max(density, Math.max(densityBeside(track), densityInItsPlane(track, roles, ownShare)));
            mark(track, false);
        }
    }

    private static int asNoise(int plain, int pending) {
        return plain + (int) Math.min(pending, (long) plain * Math.max(0, plain - STRAYS));
    }

    private void mark(Component track, boolean isOwn) {
        for (int k = 0; k < track.size; k++) {
            own[track.hits[k]] = isOwn;
        }
    }

    /** Returns a curve's length, and 1 for any other shape. */
    private double measureStretch(Component track) {
        if (!(track.model instanceof Curve curve)) {
            return 1;
        }
        double low = Double.MAX_VALUE, high = -Double.MAX_VALUE;
        for (int k = 0; k < track.size; k++) {
            double along = curve.position(track.hits[k]);
            low = along < low ? along : low;
            high = along > high ? along : high;
        }
        double length = TrackLength.of(high - low, track.size);
        start = (low + high - length) / 2;
        end = start + length;
        return length;
    }

    private void countBeside(Component track, int[] roles, boolean compact) {
        Arrays.fill(plainIn, 0);
        Arrays.fill(pendingIn, 0);
        int[] near = neighbours.around(track, 2);
        double gate = Road.gate(track.model), perGate = 1 / gate;
        for (int k = 0; k < neighbours.count; k++) {
            int hit = near[k];
            boolean other = roles[hit] < TAKEN && !own[hit];
            if (other && compact) {
                spot.addNeighbour(hit);
            }
            if (!other || !isAlongside(track, hit)) {
                continue;
            }
            double distance = track.model.distanceSquared(hit);
            int ring = Math.getExponent(distance * perGate);
            if (ring >= 0 && ring < RINGS) {
                (roles[hit] == PLAIN ? plainIn : pendingIn)[ring]++;
            } else if (ring < 0 && roles[hit] == PLAIN) {
                road[inRoad++] = hit;
            }
        }
    }

    private boolean isAlongside(Component track, int hit) {
        double along = track.model instanceof Curve curve ? curve.position(hit) : Double.NaN;
        return !(along < start || along > end);
    }

    /** Tries ever wider bands, and takes the one whose density is surely highest. */
    private double densityBeside(Component track) {
        int constraints = track.model.codimension();
        double power = constraints / 2.0, gate = Road.gate(track.model);
        // The volume within a squared distance d is this times (d / 2) to the power above.
        double unit = volume / Math.exp(Gamma.logGamma(power + 1)), inner = Math.pow(gate / 2, power);
        double best = 0, surest = density, growth = Math.pow(2, power), outer = inner;
        for (int ring = 0, plain = 0, pending = 0; ring < RINGS; ring++) {
            outer *= growth;
            plain += plainIn[ring];
            pending += pendingIn[ring];
            int count = asNoise(plain, pending);
            boolean hugs = event.layered
                    && count < Math.min(2 * track.size, MOST_HUGGING)
                    && gate * (2 << ring) < HUGGING * HUGGING;
            double band = unit * (outer - inner), sure = (count - Math.sqrt(count)) / band, usual = band * density;
            if (count >= FEWEST_BESIDE
                    && !hugs
                    && sure > surest
                    && count * Math.log(count / usual) - (count - usual) > CLEARLY) {
                surest = sure;
                best = count / band;
            }
        }
        return best;
    }

    /** A detector's plane has no thickness, so for a track inside one the noise of that plane is far denser. */
    private double densityInItsPlane(Component track, int[] roles, double ownShare) {
        double most = 0;
        for (int axis = 0; axis < event.dimension; axis++) {
            double[] values = event.axes[axis];
            double level = values[track.hits[0]];
            boolean flat = true, oneLayer = event.layered;
            for (int k = 1; flat && k < track.size; k++) {
                flat = values[track.hits[k]] == level;
                oneLayer = oneLayer && event.layer[track.hits[k]] == event.layer[track.hits[0]];
            }
            int beside = 0;
            for (int hit = 0; flat && hit < event.size; hit++) {
                beside += values[hit] == level && roles[hit] < TAKEN && !own[hit] ? 1 : 0;
            }
            if (flat && (oneLayer || beside >= track.size)) {
                // In two dimensions, such a track is the whole layer.
                boolean whole = oneLayer && track.model.codimension() == 1;
                most = Math.max(
                        most,
                        whole
                                ? track.size / volume
                                : (beside + ownShare) * event.side(axis, others) / (room * Math.sqrt(2 * Math.PI)));
            }
        }
        return most;
    }
}
