package org.gemtrack.detector;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.Material;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.stats.Digits;
import org.gemtrack.stats.Vector2;

/**
 * What the user has said of a detector. It may be nothing at all.
 *
 * @param others what holds for every layer that is not among those named
 * @param passive the layers without hits
 * @param findsHot whether hot channels are yet to be found
 */
public record Description(
        Axes axes,
        Map<SensorId, GivenLayer> layers,
        GivenLayer others,
        List<GivenScatterer> passive,
        Beam beam,
        Map<SensorId, ChannelMask> masks,
        boolean findsHot,
        Roles roles)
        implements Serializable {
    /** Until it is learned, a sensor is taken to miss one particle in twenty. */
    public static final double USUAL_EFFICIENCY = 0.95;

    /** Tracks that show no scattering at all are taken to have this share of the usual one, which is 5 TeV. */
    private static final double LEAST_SOFTNESS = 1e-3;

    /** Returns the description that says nothing. */
    public static Description blank(Axes axes) {
        return new Description(axes, Map.of(), GivenLayer.NONE, List.of(), Beam.UNKNOWN, Map.of(), true, Roles.NONE);
    }

    public Description with(Roles other) {
        return new Description(axes, layers, others, passive, beam, masks, findsHot, other);
    }

    public GivenLayer given(SensorId sensor) {
        return layers.getOrDefault(sensor, others);
    }

    public GivenThickness thickness(Scatterer layer) {
        return passive.stream()
                .filter(each -> each.layer() == layer.layer())
                .map(GivenScatterer::thickness)
                .findAny()
                .orElse(GivenThickness.NONE);
    }

    /** The channels that the user names by their layer hold for both of its sides. */
    public ChannelMask mask(SensorId sensor) {
        ChannelMask own = masks.getOrDefault(sensor, ChannelMask.NONE),
                ofLayer = masks.get(SensorId.of(sensor.number()));
        return sensor.isSide() && ofLayer != null ? own.withNamed(ofLayer.named()) : own;
    }

    /** Tells whether it gives a place, a pitch or a scattering, which only a flat layer can have. */
    public boolean needsPlanes() {
        Vector2 pitch = others.face().pitch();
        return !layers.isEmpty()
                || !passive.isEmpty()
                || (pitch != null && pitch.u() > 0)
                || others.thickness().kink(beam, 0) > 0;
    }

    /** Tells whether it leaves nothing of any layer's surface to be measured. */
    public boolean hasFaces() {
        return layers.size() >= 3
                && layers.values().stream().allMatch(layer -> layer.face().complete() != null);
    }

    /** Tells whether it leaves an alignment nothing to learn. */
    public boolean isComplete() {
        return hasFaces()
                && !findsHot
                && passive.stream().allMatch(layer -> layer.thickness().isKnown())
                && layers.keySet().stream()
                        .allMatch(id -> roles.of(id) == Sensor.Role.LEFT_OUT || isComplete(given(id)));
    }

    private boolean isComplete(GivenLayer layer) {
        return layer.resolution() != null
                && layer.thickness().isKnown()
                && IntStream.range(0, Placement.PARAMETERS)
                        .allMatch(k -> layer.placement().holds(k) || (k == Placement.TURN && axes.across() == 1));
    }

    /** Tells whether it gives materials, but not the momentum that turns them into angles. */
    public boolean lacksMomentum() {
        return Double.isNaN(beam.momentum()) && materials().findAny().isPresent();
    }

    private Stream<GivenThickness> materials() {
        return Stream.concat(
                        Stream.concat(layers.values().stream(), Stream.of(others))
                                .map(GivenLayer::thickness),
                        passive.stream().map(GivenScatterer::thickness))
                .filter(GivenThickness::followsMomentum);
    }

    /** Tells whether a passive layer's kinks are to be measured, since its thickness or the momentum is not given. */
    public boolean isOpen(GivenThickness thickness) {
        return !thickness.isKnown() || (thickness.followsMomentum() && Double.isNaN(beam.momentum()));
    }

    /** Returns the beam whose momentum makes those materials scatter some times as much as at the usual one. */
    public Beam beamThatScatters(double factor) {
        double material = materials()
                .mapToDouble(thickness -> requireNonNull(thickness.material()))
                .average()
                .orElseThrow();
        double kink = (factor > LEAST_SOFTNESS ? factor : LEAST_SOFTNESS) * beam.kink(material);
        return beam.at(Digits.significant(Material.momentum(kink, material, beam.particle()), 4));
    }

    /** Tells whether it places strips alone, and all of them parallel, so that they fix no line in three dimensions. */
    public boolean hasOneView() {
        if (!hasFaces() || !layers.keySet().stream().allMatch(SensorId::isSide)) {
            return false;
        }
        List<Vector2> measured = layers.keySet().stream()
                .map(id -> sensor(id, requireNonNull(given(id).face().complete()), Vector2.ZERO)
                        .direction(0))
                .toList();
        return measured.stream().allMatch(each -> Math.abs(each.cross(measured.get(0))) < 1e-6);
    }

    /** Tells whether some layer has a resolution of its own. */
    public boolean hasResolutions() {
        return layers.values().stream().anyMatch(layer -> !Objects.equals(layer.resolution(), others.resolution()));
    }

    /** Returns a sensor as it is described, with a resolution for the case that none is. */
    public Sensor sensor(SensorId id, Face face, Vector2 otherwise) {
        GivenLayer given = given(id);
        Face own = face.of(id, given.nominal());
        Placement placement = given.placement().orNominal();
        return new Sensor(
                id,
                roles.of(id),
                own,
                mask(id),
                placement,
                placement.plane(own),
                axes.resolution(requireNonNullElse(given.resolution(), otherwise)),
                given.thickness().kink(beam, 0),
                requireNonNullElse(given.efficiency(), USUAL_EFFICIENCY),
                given.electronics(),
                Response.PLAIN);
    }
}
