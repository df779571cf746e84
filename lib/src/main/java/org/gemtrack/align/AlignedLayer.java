package org.gemtrack.align;

import org.gemtrack.align.fine.FittedPlacement;
import org.gemtrack.detector.LayerOverrides;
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
        double scatteringError) {}
