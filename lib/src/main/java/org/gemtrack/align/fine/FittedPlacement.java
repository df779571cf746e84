package org.gemtrack.align.fine;

import java.io.Serializable;
import org.gemtrack.detector.Placement;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/**
 * A layer's placement, and how well it is known.
 *
 * @param errors in the order of the placement's parameters; NaN for those that were given, or stayed nominal
 * @param rivalTilt another tilt that the tracks fit as well, if there is one
 * @param clusters how many of the layer's clusters were on the tracks
 * @param strained whether the tracks want the layer somewhere that this placement cannot reach
 */
@SuppressWarnings("ArrayRecordComponent")
public record FittedPlacement(
        Placement placement, double[] errors, @Nullable Vector2 rivalTilt, int clusters, boolean strained)
        implements Serializable {}
