package org.gemtrack.gem.tuning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.OptionalDouble;
import org.gemtrack.gem.Component;
import org.gemtrack.gem.EventFit;
import org.gemtrack.shape.Curve;
import org.gemtrack.stats.Chance;

/**
 * The distances of all hits near some tracks, as a Gaussian over flat noise. In heavy noise a track is given only its
 * nearest hits, whose χ² then shows too fine a resolution, at which it is given fewer still.
 */
final class RoadProfile {
    /** How far from a track hits are taken, in resolutions: far enough to see the noise alone. */
    private static final double REACH = 7;

    /** With a smaller share of noise within that reach, tracks have nearly all of their hits. */
    private static final double HEAVY = 0.25;

    private static final int ROUNDS = 40, FEWEST_HITS = 100;

    private final List<Near> hits = new ArrayList<>();
    private int parameters;

    private record Near(double square, int constraints) {}

    void add(EventFit fit) {
        var owners = new HashMap<Integer, Component>();
        fit.found.forEach(track -> Arrays.stream(track.hits, 0, track.size).forEach(hit -> owners.put(hit, track)));
        for (Component track : fit.found) {
            if (track.model instanceof Curve curve) {
                DoubleSummaryStatistics ends = Arrays.stream(track.hits, 0, track.size)
                        .mapToDouble(curve::position)
                        .summaryStatistics();
                parameters += curve.parameters();
                for (int hit = 0; hit < fit.event.size; hit++) {
                    double square = curve.distanceSquared(hit);
                    if (square < REACH * REACH
                            && track.equals(owners.getOrDefault(hit, track))
                            && curve.position(hit) >= ends.getMin()
                            && curve.position(hit) <= ends.getMax()) {
                        hits.add(new Near(square, curve.codimension()));
                    }
                }
            }
        }
    }

    /** Returns the Gaussian's width in resolutions, if the noise is heavy. */
    OptionalDouble width() {
        double variance = 1, noise = 0.5;
        for (int round = 0; round < ROUNDS && hits.size() >= FEWEST_HITS; round++) {
            double weights = 0, squares = 0, constraints = 0;
            for (Near hit : hits) {

                // Both densities are over that of flat noise within the reach.
                double logReach = Chance.logBall(REACH * REACH / variance, hit.constraints);
                double signal = (1 - noise) * Math.exp(logReach - hit.square / (2 * variance));
                double weight = signal / (signal + noise);
                weights += weight;
                squares += weight * hit.square;
                constraints += weight * hit.constraints;
            }
            noise = 1 - weights / hits.size();
            variance = squares / Math.max(1, constraints - parameters);
            if (!(noise > HEAVY / 2 && variance > 0)) {
                return OptionalDouble.empty();
            }
        }
        return hits.size() >= FEWEST_HITS && noise > HEAVY
                ? OptionalDouble.of(Math.sqrt(variance))
                : OptionalDouble.empty();
    }
}
