package org.gemtrack.align.fine;

import java.io.Serializable;
import java.util.List;
import org.gemtrack.detector.LayerState;
import org.gemtrack.detector.Placement;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/**
 * How well a layer's placement is known.
 *
 * @param errors in the order of the placement's parameters; NaN for those that were given, or stayed nominal
 * @param rivalTilt another tilt that the tracks fit as well, if there is one
 * @param clusters how many of the layer's clusters were on the tracks
 * @param strained whether the tracks want the layer somewhere that no placement can reach
 */
public record FittedPlacement(List<Double> errors, @Nullable Vector2 rivalTilt, int clusters, boolean strained)
        implements Serializable {
    /** That of a layer whose whole placement was given. */
    public static final FittedPlacement GIVEN =
            new FittedPlacement(LayerState.at(Placement.NOMINAL).errors(), null, 0, false);
}
