package org.gemtrack.detector;

import java.io.Serializable;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What the user has said of a detector.
 *
 * @param others what holds for every layer that is not among those named
 * @param hot each layer's hot channels; null if they are not known
 */
public record Description(
        Axes axes,
        Map<Integer, Known> layers,
        Known others,
        @Nullable Map<Integer, HotChannels> hot,
        Set<Integer> underTest,
        Set<Integer> leftOut)
        implements Serializable {
    /** Returns the description that says nothing. */
    public static Description blank(Axes axes) {
        return new Description(axes, Map.of(), Known.NOTHING, null, Set.of(), Set.of());
    }

    public Known known(int layer) {
        return layers.getOrDefault(layer, others);
    }

    /** Returns a layer as it is described, with a resolution for the case that none is. */
    public Sensor sensor(int layer, Face face, Pair otherwise) {
        Known known = known(layer);
        return new Sensor(
                layer,
                role(layer),
                face,
                hot == null ? HotChannels.NONE : hot.getOrDefault(layer, HotChannels.NONE),
                known.placement().frame(face),
                axes.resolution(Objects.requireNonNullElse(known.resolution(), otherwise)),
                Objects.requireNonNullElse(known.scattering(), 0.0));
    }

    public Sensor.Role role(int layer) {
        if (leftOut.contains(layer)) {
            return Sensor.Role.LEFT_OUT;
        }
        return underTest.contains(layer) ? Sensor.Role.UNDER_TEST : Sensor.Role.TRACKING;
    }
}
