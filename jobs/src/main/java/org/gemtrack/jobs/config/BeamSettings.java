package org.gemtrack.jobs.config;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import org.gemtrack.detector.Beam;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.Particle;
import org.gemtrack.stats.Vector2;

/** The {@code beam} settings. */
final class BeamSettings {
    private BeamSettings() {}

    static Beam of(Values values, Axes axes) {
        Double momentum = values.ifGiven(
                "beam.momentum",
                key -> values.number(
                        key, value -> value >= 1e-3 && value <= 1e6, "auto, or a momentum in GeV from 0.001 to 1e6"));
        Vector2 slopes = values.ifGiven("beam.slopes", key -> values.pair(key, axes));
        Vector2 divergence = values.ifGiven("beam.divergence", key -> axes.resolution(values.size(key, axes)));
        if ((slopes == null) != (divergence == null)) {
            throw values.error(
                    slopes == null ? "beam.divergence" : "beam.slopes",
                    "give both beam.slopes and beam.divergence, or neither");
        }
        return new Beam(
                values.choice("beam.particle", List.of(Particle.values())),
                requireNonNullElse(momentum, Double.NaN),
                1,
                requireNonNullElse(values.ifGiven("beam.spread", values::notNegative), Double.NaN),
                requireNonNullElse(slopes, Vector2.UNKNOWN),
                requireNonNullElse(divergence, Vector2.UNKNOWN));
    }
}
