package org.gemtrack.jobs.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.gemtrack.align.AlignedLayer;
import org.gemtrack.align.Alignment;
import org.gemtrack.align.fine.Blindness;
import org.gemtrack.align.fine.Pose;
import org.gemtrack.detector.Axes;
import org.gemtrack.detector.Mounting;
import org.gemtrack.detector.Pair;
import org.gemtrack.detector.Placement;
import org.gemtrack.detector.Sensor;
import org.gemtrack.jobs.config.DetectorSettings;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.text.Aligned;

/** Puts an alignment in words. */
public record AlignmentText(Alignment alignment, String unit) {
    private static final double DEGREES = 180 / Math.PI;

    /** Returns the layers that were left out, and those that are not to be trusted. */
    public List<String> warnings() {
        var warnings = new ArrayList<String>();
        alignment
                .leftOut()
                .forEach((layer, reason) -> warnings.add("Layer " + layer + " was left out: " + reason + "."));
        for (AlignedLayer layer : alignment.layers()) {
            Pose pose = layer.pose();
            if (pose != null && pose.strained()) {
                warnings.add("No rigid placement fits layer " + layer.sensor().layer()
                        + ", and its resolution includes what is left. Check the scale of its coordinates and its z.");
            }
        }
        return warnings;
    }

    /** Returns what tracks could not determine, and what was taken for it. */
    public List<String> assumptions() {
        var notes = new ArrayList<String>();
        List<String> moves =
                alignment.blindness().stream().sorted().map(AlignmentText::name).toList();
        if (!moves.isEmpty()) {
            notes.add("Tracks cannot see a " + either(moves)
                    + " of the whole stack, so the layers were moved as little as possible."
                    + (alignment.blindness().contains(Blindness.SHEAR)
                            ? " A shear changes every track's angle, and so the MIP correction: align.beam or two layers in align.fixed settle it."
                            : ""));
        }
        var undetermined = new LinkedHashMap<String, List<String>>();
        for (AlignedLayer layer : alignment.layers()) {
            String number = String.valueOf(layer.sensor().layer());
            undetermined(layer, alignment.detector().axes())
                    .forEach(name -> undetermined
                            .computeIfAbsent(name, unused -> new ArrayList<>())
                            .add(number));
            Pose pose = layer.pose();
            Pair rival = pose == null ? null : pose.rivalTilt();
            if (pose != null && rival != null) {
                notes.add("The tilt of layer " + number + " is "
                        + tilt(pose.placement().tilt(), Pair.ZERO) + " degrees, but " + tilt(rival, Pair.ZERO)
                        + " fits as well. Set detector.layers." + number + ".tilt if you know it.");
            }
        }
        undetermined.forEach((name, layers) -> notes.add("The " + name + " of layer" + (layers.size() > 1 ? "s " : " ")
                + Report.some(layers) + " is not determined, and "
                + (name.equals("scattering") ? "is that of like layers, or else zero." : "stays zero.")));
        return notes;
    }

    /** Returns the names of a layer's values that were neither given nor determined. */
    public static List<String> undetermined(AlignedLayer layer, Axes axes) {
        Pose pose = layer.pose();
        if (pose == null) {
            return List.of();
        }
        IntPredicate open =
                k -> Double.isNaN(pose.errors()[k]) && !layer.known().holds(k);
        boolean plane = axes.across() == 2,
                aboutU = plane && open.test(Placement.TILT_U),
                aboutV = open.test(Placement.TILT_V);
        var names = new ArrayList<String>();
        if (plane && open.test(Placement.TURN)) {
            names.add("turn");
        }
        if (aboutU || aboutV) {
            names.add(
                    !plane || aboutU == aboutV
                            ? "tilt"
                            : "tilt about "
                                    + Field.AXES
                                            .get(aboutU ? axes.u() : axes.v())
                                            .label());
        }
        if (open.test(Placement.RISE)) {
            names.add("rise");
        }
        if (Double.isNaN(layer.scatteringError()) && layer.known().scattering() == null) {
            names.add("scattering");
        }
        return names;
    }

    private static String name(Blindness move) {
        return move == Blindness.STRETCH ? "stretch in depth" : Column.label(move);
    }

    private static String either(List<String> words) {
        int last = words.size() - 1;
        return last == 0 ? words.get(0) : String.join(", ", words.subList(0, last)) + " or " + words.get(last);
    }

    /** Returns a header, and a row for each layer with its place. */
    public List<List<String>> places(boolean withErrors) {
        return table(List.of("mounting", "shift" + in(), "rise" + in(), "turn (°)", "tilt (°)"), (layer, pose) -> {
            Placement at = pose.placement(),
                    error = at.with(withErrors ? pose.errors() : new double[Placement.PARAMETERS]);
            return List.of(
                    mounting(at.mounting()),
                    pair(at.shift(), error.shift()),
                    value(at.rise(), error.rise()),
                    value(DEGREES * at.turn(), DEGREES * error.turn()),
                    tilt(at.tilt(), error.tilt()));
        });
    }

    /** The same, with its pixels and its errors. */
    public List<List<String>> sensors(boolean withErrors) {
        double shown = withErrors ? 1 : 0;
        return table(
                List.of("pitch" + in(), "hot channels", "resolution" + in(), "scattering (mrad)"), (layer, pose) -> {
                    Sensor sensor = layer.sensor();
                    return List.of(
                            sensor.face().hasPitch() ? pair(sensor.face().pitch(), Pair.ZERO) : "none",
                            String.valueOf(sensor.hot().channels().size()),
                            pair(sensor.resolution(), layer.resolutionError().times(shown)),
                            value(
                                    sensor.scattering() / DetectorSettings.MRAD,
                                    shown * layer.scatteringError() / DetectorSettings.MRAD));
                });
    }

    private String in() {
        return unit.equals("input units") ? "" : " (" + unit + ")";
    }

    private List<List<String>> table(List<String> header, BiFunction<AlignedLayer, Pose, List<String>> cells) {
        var rows = new ArrayList<List<String>>(
                List.of(Stream.concat(Stream.of("layer"), header.stream()).toList()));
        for (AlignedLayer layer : alignment.layers()) {
            Pose pose = layer.pose();
            Sensor.Role role = layer.sensor().role();
            String name = layer.sensor().layer()
                    + (role == Sensor.Role.TRACKING
                            ? ""
                            : " (" + Column.label(role).replace('_', ' ') + ")");
            rows.add(Stream.concat(
                            Stream.of(name),
                            (pose == null ? Collections.nCopies(header.size(), "") : cells.apply(layer, pose)).stream())
                    .toList());
        }
        return rows;
    }

    private static String mounting(Mounting mounting) {
        String turned = mounting.quarterTurns() == 0 ? "" : 90 * mounting.quarterTurns() + "°";
        return mounting.mirrored() ? ("mirrored " + turned).strip() : turned.isEmpty() ? "as given" : turned;
    }

    private String tilt(Pair tilt, Pair error) {
        return alignment.detector().axes().across() == 1
                ? value(DEGREES * tilt.v(), DEGREES * error.v())
                : pair(tilt.times(DEGREES), error.times(DEGREES));
    }

    private String pair(Pair value, Pair error) {
        return value(value.u(), error.u())
                + (alignment.detector().axes().across() == 1 ? "" : ", " + value(value.v(), error.v()));
    }

    /** With an error, a value has as many decimals as two digits of that. */
    private static String value(double value, double error) {
        if (!(error > 0)) {
            return Aligned.number(value, 3);
        }
        int decimals = Math.max(0, 1 - (int) Math.floor(Math.log10(error)));
        return String.format(Locale.ROOT, "%." + decimals + "f ± %." + decimals + "f", value, error);
    }
}
