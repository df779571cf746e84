package org.gemtrack.tracking;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.cluster.PlacedClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.gem.Event;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.ExpectedWidths;
import org.hipparchus.special.Gamma;

/**
 * How many tracks as good as one of the {@link LayerSearch} noise would give: the sets of one cluster a layer, times the
 * share of them that are as straight. For one thread.
 */
final class Chance {
    /** Pixels can line up exactly. Without scattering, a χ² of this for each degree of freedom has the volume of one pixel in each layer. */
    private static final double LEAST_CHI2 = 0.7;

    /** So many clusters of a layer show whether its noise fills less than the sensor. */
    private static final int ENOUGH_FOR_A_SPOT = 6;

    /** A sample can show a sensor as smaller than it is. No side is taken as less than so many residuals' widths. */
    private static final double NARROWEST = 25;

    private final Detector detector;
    private final int layers;
    private final List<Vector2> widths;
    private final double leastChi2;

    // By slot: the clusters on no track yet, and the logarithm of a residual's share of the area that they fill.
    private final int[] free;
    private final double[] logShares;

    /** Of half of each number of degrees of freedom. */
    private final double[] logFactorials;

    /** Takes the factor on the scattering with which the candidates' χ² is reckoned. */
    Chance(Detector detector, double tails) {
        this.detector = detector;

        layers = detector.tracking().length;
        widths = ExpectedWidths.ofSteps(detector, tails);
        List<Vector2> unscattered = ExpectedWidths.ofSteps(detector, 0);
        leastChi2 = LEAST_CHI2
                * Math.exp(Arrays.stream(detector.tracking())
                        .skip(1)
                        .limit(Math.max(0, layers - 2))
                        .mapToDouble(slot -> 2
                                * Math.log(unscattered.get(slot).u()
                                        / widths.get(slot).u()))
                        .average()
                        .orElse(0));
        free = new int[detector.size()];
        logShares = new double[detector.size()];
        logFactorials = IntStream.rangeClosed(0, 2 * layers)
                .mapToDouble(freedom -> Gamma.logGamma(freedom / 2.0 + 1))
                .toArray();
    }

    void load(LayerClusters clusters) {
        for (int slot = 0; slot < free.length; slot++) {
            free[slot] = clusters.count(slot);
            double share = 1;
            for (int axis = 0; axis < detector.coordinates(slot); axis++) {
                double width = widths.get(slot).at(axis);
                share /= Math.max(NARROWEST, side(detector, clusters, slot, axis) / width);
            }
            logShares[slot] = Math.log(share);
        }
    }

    /** Returns the length along an axis that a layer's clusters fill. */
    static double side(Detector detector, LayerClusters clusters, int slot, int axis) {
        double whole = detector.sensor(slot).face().size().at(axis), sum = 0, squares = 0;
        int count = clusters.count(slot);
        for (int c = clusters.start(slot); count >= ENOUGH_FOR_A_SPOT && c < clusters.end(slot); c++) {
            double at = axis == 0
                    ? clusters.x(c) - clusters.x(clusters.start(slot))
                    : clusters.y(c) - clusters.y(clusters.start(slot));
            sum += at;
            squares += at * at;
        }
        return count < ENOUGH_FOR_A_SPOT
                ? whole
                : Math.min(
                        whole,
                        Math.sqrt(Event.SIDE_SQUARED_PER_VARIANCE * (squares - sum * sum / count) / (count - 1)));
    }

    /**
     * Returns minus log10 of that number. Residuals with at most the track's χ² fill a ball, and the share is that ball's
     * volume over the area that the inner layers' noise fills.
     */
    double significance(PlacedClusters event, Candidate track) {
        int size = track.size();
        double half = event.freedom(track.clusters(), size) / 2.0, sets = Math.max(1, layers - 2);
        double log = half * Math.log(Math.PI * Math.max(track.chi2(), 2 * half * leastChi2))
                - logFactorials[(int) (2 * half)];
        for (int k = 0; k < size; k++) {
            int slot = event.clusters.slot(track.clusters()[k]);
            sets *= free[slot] * (layers - k) / (k + 1.0);
            // A line goes through any two points, so the outer ones earn nothing. Strips share that loss.
            log += logShares[slot]
                    * (detector.hasStrips() ? half / (half + detector.axes().across()) : k > 0 && k < size - 1 ? 1 : 0);
        }
        return -(log + Math.log(sets)) / Math.log(10);
    }

    /** Takes a track's clusters out of the noise. */
    void take(LayerClusters clusters, Candidate track) {
        for (int cluster : track.clusters()) {
            free[clusters.slot(cluster)]--;
        }
    }
}
