package org.gemtrack.detector;

import java.io.Serializable;
import java.util.Arrays;
import org.gemtrack.stats.Digits;

/**
 * Undoes the pull of a centroid towards the middle of a pixel, along one axis. Particles light a pixel evenly, so the
 * cumulative distribution of the centroids' places within a pixel is where the particles were.
 *
 * @param places where each of some equal steps of the centroid really lies. Both are in pitches from a pixel's middle
 */
@SuppressWarnings("ArrayRecordComponent")
public record EtaCorrection(double[] places) implements Serializable {
    public static final int STEPS = 50;
    public static final EtaCorrection NONE = new EtaCorrection(new double[0]);

    /** Takes the centroids of some clusters, in pitches from the middle of any pixel. */
    public static EtaCorrection of(double[] centroids) {
        var places = new double[STEPS + 1];
        for (double centroid : centroids) {
            places[1 + (int) steps(centroid)] += 1.0 / centroids.length;
        }
        Arrays.parallelPrefix(places, Double::sum);
        // The sensor was aligned with its centroids, so on average they must stay.
        double mean = Arrays.stream(centroids)
                .map(new EtaCorrection(places)::shift)
                .average()
                .orElse(0);
        return new EtaCorrection(Arrays.stream(places)
                .map(place -> Digits.significant(place - mean, 5))
                .toArray());
    }

    /** Returns the centroid at which a step begins. Lone pixels and equal pairs pile up, so they lie within steps. */
    public static double centroid(int step) {
        return (step - 0.5) / STEPS;
    }

    private static double steps(double centroid) {
        double pitches = centroid - centroid(0);
        return Math.min(Math.nextDown((double) STEPS), STEPS * (pitches - Math.floor(pitches)));
    }

    public boolean isNone() {
        return places.length == 0;
    }

    /** Returns what must be added to a centroid, in pitches. */
    public double shift(double centroid) {
        if (isNone()) {
            return 0;
        }
        double steps = steps(centroid);
        int step = (int) steps;
        return places[step] + (steps - step) * (places[step + 1] - places[step]) - (steps - 0.5) / STEPS;
    }
}
