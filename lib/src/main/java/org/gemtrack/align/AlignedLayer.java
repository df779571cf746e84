package org.gemtrack.align;

import org.gemtrack.align.fine.FittedPlacement;
import org.gemtrack.detector.LayerOverrides;
import org.gemtrack.detector.LayerState;
import org.gemtrack.detector.Sensor;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/**
 * All that was learned of a layer.
 *
 * @param overrides what the user had said of it
 * @param fitted null if it was left out
 * @param resolutionError NaN where the value was given, or not determined; as is the scattering's
 */
public record AlignedLayer(
        Sensor sensor,
        LayerOverrides overrides,
        @Nullable FittedPlacement fitted,
        Vector2 resolutionError,
        double scatteringError) {
    AlignedLayer with(Sensor other, @Nullable FittedPlacement place) {
        return new AlignedLayer(other, overrides, place, resolutionError, scatteringError);
    }

    /** Returns the layer as it is in a period. */
    public AlignedLayer in(LayerState state) {
        boolean moved = fitted != null && !state.errors().get(0).isNaN();
        return with(
                state.switchedOn().applyTo(sensor),
                fitted == null || !moved
                        ? fitted
                        : new FittedPlacement(
                                state.placement(),
                                state.errors().stream()
                                        .mapToDouble(error -> error)
                                        .toArray(),
                                null,
                                fitted.clusters(),
                                false));
    }
}
