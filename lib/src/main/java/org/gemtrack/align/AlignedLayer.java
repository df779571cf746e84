package org.gemtrack.align;

import org.gemtrack.align.fine.Pose;
import org.gemtrack.detector.Known;
import org.gemtrack.detector.Pair;
import org.gemtrack.detector.Sensor;
import org.jspecify.annotations.Nullable;

/**
 * All that was learned of a layer.
 *
 * @param known what the user had said of it
 * @param pose null if it was left out
 * @param resolutionError NaN where the value was given, or not determined; as is the scattering's
 */
public record AlignedLayer(
        Sensor sensor, Known known, @Nullable Pose pose, Pair resolutionError, double scatteringError) {}
