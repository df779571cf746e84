package org.gemtrack.detector;

import java.io.Serializable;
import org.gemtrack.geometry.Plane;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said of a layer, in the terms of {@link Sensor}. The rest is null.
 *
 * @param nominal how a geometry has it turned and shifted, before any alignment
 */
public record GivenLayer(
        GivenFace face,
        Plane nominal,
        GivenPlacement placement,
        @Nullable Vector2 resolution,
        GivenThickness thickness,
        @Nullable Double efficiency,
        Electronics electronics)
        implements Serializable {
    public static final GivenLayer NONE = new GivenLayer(
            GivenFace.NONE, Plane.IDENTITY, GivenPlacement.NONE, null, GivenThickness.NONE, null, Electronics.UNKNOWN);

    public GivenLayer with(GivenPlacement other) {
        return new GivenLayer(face, nominal, other, resolution, thickness, efficiency, electronics);
    }
}
