package org.gemtrack.align;

import org.gemtrack.align.fine.FittedPlacement;
import org.gemtrack.detector.GivenLayer;
import org.gemtrack.detector.LayerState;
import org.gemtrack.detector.Sensor;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/**
 * All that was learned of a layer.
 *
 * @param given what the user had said of it
 * @param fitted null if it was left out
 * @param resolutionError NaN where the value was given, or not determined; as is the scattering's
 */
public record AlignedLayer(
        Sensor sensor,
        GivenLayer given,
        @Nullable FittedPlacement fitted,
        Vector2 resolutionError,
        double scatteringError) {

    AlignedLayer with(Sensor other) {
        return new AlignedLayer(other, given, fitted, resolutionError, scatteringError);
    }

    /** Returns the layer as it is in a period. */
    public AlignedLayer in(LayerState state) {
        FittedPlacement moved = fitted == null || state.errors().get(0).isNaN()
                ? fitted
                : new FittedPlacement(state.errors(), null, fitted.clusters(), false);
        return new AlignedLayer(state.switchedOn().applyTo(sensor), given, moved, resolutionError, scatteringError);
    }
}
