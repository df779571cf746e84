package org.gemtrack.align;

import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import org.gemtrack.align.fine.FittedPlacement;
import org.gemtrack.detector.Beam;
import org.gemtrack.detector.ChannelMask;
import org.gemtrack.detector.Conditions;
import org.gemtrack.detector.DeadLines;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.GivenFace;
import org.gemtrack.detector.GivenLayer;
import org.gemtrack.detector.GivenPlacement;
import org.gemtrack.detector.GivenScatterer;
import org.gemtrack.detector.GivenThickness;
import org.gemtrack.detector.Placement;
import org.gemtrack.detector.Roles;
import org.gemtrack.detector.Scatterer;
import org.gemtrack.detector.Sensor;
import org.gemtrack.detector.Stagger;
import org.gemtrack.geometry.Outline;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.stats.Digits;
import org.gemtrack.stats.Vector2;
import org.gemtrack.survey.Survey;

/**
 * Turns what was fitted into a description that leaves nothing open. Each value keeps only the digits that its error calls
 * for, in the unit that people write it in. So its text holds it exactly, and a later job with that text finds the same tracks.
 */
final class LearnedValues {
    /** Errors are correlated between layers, and tracks see their differences far better than each. */
    private static final double OF_ERROR = 0.02;

    private final Detector detector;
    private final Beam beam;

    private LearnedValues(Detector detector) {
        this.detector = detector;
        beam = rounded(detector.description().beam().or(detector.beam()));
    }

    static Conditions of(Conditions fitted, List<AlignedLayer> layers, Roles roles) {
        var values = new LearnedValues(fitted.base());
        Description given = fitted.base().description();
        var described = new TreeMap<SensorId, GivenLayer>();
        var masks = new TreeMap<>(given.masks());
        for (AlignedLayer layer : layers) {
            ChannelMask mask = layer.sensor().mask();
            described.put(layer.sensor().id(), values.layer(layer));
            masks.put(
                    layer.sensor().id(),
                    mask.with(new DeadLines(
                            places(mask.dead().columns()), places(mask.dead().rows()))));
        }
        List<GivenScatterer> passive =
                fitted.base().scatterers().stream().map(values::passive).toList();
        var learned =
                new Description(given.axes(), described, given.others(), passive, values.beam, masks, false, roles);
        var beams = new TreeMap<>(fitted.beams());
        beams.replaceAll((run, own) -> rounded(own));
        return fitted.with(new Survey(List.of(), learned).described(new Vector2(1, 1)))
                .withBeams(beams);
    }

    private static Beam rounded(Beam beam) {
        return beam.scattering(Digits.significant(beam.softness(), 3), Digits.significant(beam.spread(), 3))
                .towards(
                        Vector2.of(axis -> Digits.toStep(
                                beam.slopes().at(axis), beam.divergence().at(axis) / 100)),
                        beam.divergence().map(width -> Digits.significant(width, 3)));
    }

    private GivenLayer layer(AlignedLayer layer) {
        Sensor sensor = layer.sensor();
        GivenLayer given = layer.given();
        FittedPlacement fitted = layer.fitted();
        GivenThickness thickness = thickness(given.thickness(), sensor.scattering());
        if (fitted == null) {
            return new GivenLayer(
                    face(sensor),
                    given.nominal(),
                    given.placement(),
                    given.resolution(),
                    thickness,
                    given.efficiency(),
                    given.electronics());
        }
        return new GivenLayer(
                face(sensor),
                given.nominal(),
                GivenPlacement.of(placement(sensor.placement(), fitted.errors())),
                Objects.requireNonNullElse(given.resolution(), resolution(sensor)),
                thickness,
                Objects.requireNonNullElse(given.efficiency(), Digits.significant(sensor.efficiency(), 3)),
                sensor.electronics());
    }

    private GivenFace face(Sensor sensor) {
        Face face = sensor.face();
        Outline outline = face.outline();
        Function<Vector2, Vector2> corner = at ->
                Vector2.of(axis -> Digits.toStep(at.at(axis), outline.size().at(axis) / 1e5));
        return new GivenFace(
                Digits.toStep(face.depth(), detector.gap() / 1e5),
                face.slopes().map(slope -> Digits.toStep(slope, 1e-7)),
                face.pitch().map(Digits::exact),
                new Stagger(face.stagger().axis(), places(face.stagger().offsets())),
                new Outline(corner.apply(outline.low()), corner.apply(outline.high())),
                detector.description().given(sensor.id()).face().roi());
    }

    private static List<Double> places(List<Double> places) {
        return places.stream().map(place -> Digits.significant(place, 7)).toList();
    }

    static Vector2 resolution(Sensor sensor) {
        return sensor.resolution().map(error -> Digits.significant(error, 4));
    }

    static Placement placement(Placement fitted, List<Double> errors) {
        double[] values = fitted.parameters();
        for (int k = 0; k < values.length; k++) {
            double step = OF_ERROR * errors.get(k);
            values[k] = k < Placement.TURN || Double.isNaN(step)
                    ? Digits.toStep(values[k], step)
                    : Math.toRadians(Digits.exact(Digits.toStep(Math.toDegrees(values[k]), Math.toDegrees(step))));
        }
        return fitted.with(values);
    }

    /** With a momentum it is a material, which stays right in another beam. */
    private GivenThickness thickness(GivenThickness given, double scattering) {
        if (given.scattering() != null || (given.isKnown() && !Double.isNaN(beam.momentum()))) {
            return given;
        }
        return Double.isNaN(beam.momentum())
                ? new GivenThickness(
                        GivenThickness.MRAD * Digits.significant(scattering / GivenThickness.MRAD, 4), given.material())
                : new GivenThickness(null, Digits.significant(beam.material(scattering), 4));
    }

    private GivenScatterer passive(Scatterer layer) {
        GivenThickness given = detector.description().thickness(layer);
        return new GivenScatterer(layer.layer(), layer.depth(), layer.length(), thickness(given, layer.scattering()));
    }
}
