package org.gemtrack.detector;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.gemtrack.event.StripSide;
import org.gemtrack.stats.Vector2;

/**
 * What the user has said of a detector. It may be nothing at all.
 *
 * @param others what holds for every layer that is not among those named
 * @param findsHot whether hot channels are yet to be found
 * @param nominals by layer, for those that a geometry turns or shifts */
public record Description(
        Axes axes,
        Map<Integer, LayerOverrides> layers,
        LayerOverrides others,
        Map<Integer, ChannelMask> masks,
        boolean findsHot,
        Roles roles,
        Map<Integer, Electronics> electronics,
        Map<Integer, Frame> nominals)
        implements Serializable {
    public Description(
            Axes axes,
            Map<Integer, LayerOverrides> layers,
            LayerOverrides others,
            Map<Integer, ChannelMask> masks,
            boolean findsHot,
            Roles roles) {
        this(axes, layers, others, masks, findsHot, roles, Map.of(), Map.of());
    }

    public Description with(Map<Integer, Electronics> learned) {
        return new Description(axes, layers, others, masks, findsHot, roles, learned, nominals);
    }

    public Electronics electronics(int layer) {
        return electronics.getOrDefault(layer, Electronics.UNKNOWN);
    }
    /** Returns the description that says nothing. */
    public static Description blank(Axes axes) {
        return new Description(axes, Map.of(), LayerOverrides.NONE, Map.of(), true, Roles.NONE);
    }

    public LayerOverrides given(int layer) {
        return layers.getOrDefault(layer, others);
    }

    public ChannelMask mask(int layer) {
        ChannelMask own = masks.getOrDefault(layer, ChannelMask.NONE), ofLayer = masks.get(StripSide.layer(layer));
        return StripSide.is(layer) && ofLayer != null ? own.withNamed(ofLayer.named()) : own;
    }

    /** Tells whether it gives a place, a pitch or a scattering, which only a flat layer can have. */
    public boolean needsPlanes() {
        Vector2 pitch = others.pitch();
        Double scattering = others.scattering();
        return !layers.isEmpty() || (pitch != null && pitch.u() > 0) || (scattering != null && scattering > 0);
    }

    /** Tells whether it leaves nothing of any layer's surface to be measured. */
    public boolean hasFaces() {
        return layers.size() >= 3 && layers.values().stream().allMatch(layer -> layer.face() != null);
    }

    /** Tells whether it leaves an alignment nothing to learn. */
    public boolean isComplete() {
        return hasFaces()
                && !findsHot
                && layers.entrySet().stream()
                        .allMatch(layer -> role(layer.getKey()) == Sensor.Role.LEFT_OUT
                                || (layer.getValue().resolution() != null
                                        && layer.getValue().scattering() != null
                                        && IntStream.range(0, Placement.PARAMETERS)
                                                .allMatch(k -> layer.getValue().holds(k)
                                                        || (k == Placement.TURN && axes.across() == 1))));
    }

    /** Tells whether it places strips alone, and all of them parallel, so that they fix no line in three dimensions. */
    public boolean hasOneView() {
        List<Vector2> measured = layers.keySet().stream()
                .map(layer -> {
                    Frame at = nominals.getOrDefault(layer, Frame.IDENTITY);
                    return StripSide.axis(layer) == 1 ? new Vector2(at.uy(), at.vy()) : new Vector2(at.ux(), at.vx());
                })
                .toList();
        return hasFaces()
                && layers.entrySet().stream()
                        .allMatch(layer -> StripSide.is(layer.getKey())
                                && layer.getValue().turn() == null
                                && layer.getValue().quarterTurns() == null)
                && measured.stream()
                        .allMatch(each -> Math.abs(each.u() * measured.get(0).v()
                                        - each.v() * measured.get(0).u())
                                < 1e-6);
    }

    /** Tells whether some layer has a resolution of its own. */
    public boolean hasResolutions() {
        return layers.values().stream().anyMatch(layer -> !Objects.equals(layer.resolution(), others.resolution()));
    }

    /** Returns a layer as it is described, with a resolution for the case that none is. */
    public Sensor sensor(int layer, Face face, Vector2 otherwise) {
        LayerOverrides given = given(layer);
        Vector2 resolution = axes.resolution(Objects.requireNonNullElse(given.resolution(), otherwise));
        double scattering = Objects.requireNonNullElse(given.scattering(), 0.0);
        Face own = face.of(layer, nominals.getOrDefault(layer, Frame.IDENTITY));
        return new Sensor(
                layer,
                role(layer),
                own,
                mask(layer),
                given.placement().frame(own),
                resolution,
                scattering,
                Response.PLAIN);
    }

    public Sensor.Role role(int layer) {
        return roles.of(layer);
    }
}
