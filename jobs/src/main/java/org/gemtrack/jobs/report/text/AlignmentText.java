package org.gemtrack.jobs.report.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.gemtrack.align.AlignedLayer;
import org.gemtrack.align.Alignment;
import org.gemtrack.align.fine.FittedPlacement;
import org.gemtrack.align.fine.WeakMode;
import org.gemtrack.detector.Beam;
import org.gemtrack.detector.GivenThickness;
import org.gemtrack.detector.Mounting;
import org.gemtrack.detector.Placement;
import org.gemtrack.detector.Sensor;
import org.gemtrack.jobs.engine.Console;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.tables.AlignedLayerRow;
import org.gemtrack.jobs.text.Prose;
import org.gemtrack.stats.Vector2;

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
            FittedPlacement fitted = layer.fitted();
            if (fitted != null && fitted.strained()) {
                warnings.add("No rigid placement fits layer " + layer.sensor().id()
                        + ", and its resolution includes what is left. Check the scale of its coordinates and its z.");
            }
        }
        alignment.detector().scatterers().stream()
                .filter(layer -> alignment.unseen().contains(layer.layer()))
                .forEach(layer -> warnings.add("Something unseen scatters the tracks at a depth of "
                        + Prose.number(layer.depth(), 3) + Prose.in(unit) + ". It is now the passive layer "
                        + layer.layer() + ", so the tracks that kink there are kept."));
        return warnings;
    }

    public void print(double seconds, Console console) {
        if (alignment.tracks() == 0) {
            console.result("The settings describe every layer, so only their changes were learned.");
            return;
        }
        console.result(
                "Aligned with %,d tracks, in %.1f s. Errors are in alignment/layers/.", alignment.tracks(), seconds);
        console.result("%s%n%s", Prose.table(sensors(false)), Prose.table(places(false)));
        beam().ifPresent(beam -> console.result("%s", beam));
        assumptions().forEach(assumption -> console.result("Assumed: %s", assumption));
    }

    /** Says what the kinks show of the particles' momenta, if anything. */
    public Optional<String> beam() {
        Beam beam = alignment.detector().beam();
        var parts = new ArrayList<String>();
        if (!Double.isNaN(beam.momentum())) {
            parts.add("The materials and the scattering are those of " + Column.label(beam.particle()) + "s of "
                    + Prose.number(beam.momentum(), 3) + " GeV.");
        }
        if (beam.spread() > 0) {
            parts.add("Particles scatter more or less than the usual one by a factor of about "
                    + Prose.number(Math.exp(beam.spread()), 2) + ", so each track has its own errors.");
        }
        return parts.isEmpty() ? Optional.empty() : Optional.of(String.join(" ", parts));
    }

    /** Returns what tracks could not determine, and what was taken for it. */
    public List<String> assumptions() {
        var notes = new ArrayList<String>();
        List<String> moves = alignment.weakModes().stream()
                .filter(move -> move != WeakMode.BEAM)
                .sorted()
                .map(AlignmentText::name)
                .toList();
        if (!moves.isEmpty()) {
            notes.add("Tracks cannot see a " + either(moves)
                    + " of the whole stack, so the layers were moved as little as possible."
                    + (alignment.weakModes().contains(WeakMode.SHEAR)
                            ? " A shear changes every track's angle, and so the MIP correction: align.beam or two layers in align.fixed settle it."
                            : ""));
        }
        if (alignment.weakModes().contains(WeakMode.BEAM)) {
            notes.add(
                    "The beam of the first run is along the layers' normal, since their shifts allow that and tracks cannot tell. If it is not, give align.beam or two layers in align.fixed.");
        }
        var undetermined = new LinkedHashMap<String, List<String>>();
        for (AlignedLayer layer : alignment.layers()) {
            String number = String.valueOf(layer.sensor().id());
            AlignedLayerRow.undetermined(layer, alignment.detector().axes())
                    .forEach(name -> undetermined
                            .computeIfAbsent(name, unused -> new ArrayList<>())
                            .add(number));
            FittedPlacement fitted = layer.fitted();
            Vector2 rival = fitted == null ? null : fitted.rivalTilt();
            if (fitted != null && rival != null) {
                notes.add("The tilt of layer " + number + " is "
                        + tilt(layer.sensor().placement().tilt(), Vector2.ZERO) + " degrees, but "
                        + tilt(rival, Vector2.ZERO)
                        + " fits as well. Set detector.layers." + number + ".tilt if you know it.");
            }
        }
        undetermined.forEach((name, layers) -> notes.add("The " + name + " of layer" + (layers.size() > 1 ? "s " : " ")
                + Prose.some(layers) + " is not determined, and "
                + (name.equals("scattering") ? "is that of like layers, or else zero." : "stays zero.")));
        return notes;
    }

    private static String name(WeakMode move) {
        return move == WeakMode.STRETCH ? "stretch in depth" : Column.label(move);
    }

    private static String either(List<String> words) {
        int last = words.size() - 1;
        return last == 0 ? words.get(0) : String.join(", ", words.subList(0, last)) + " or " + words.get(last);
    }

    /** Returns a header, and a row for each layer with its place. */
    public List<List<String>> places(boolean withErrors) {
        return table(
                List.of("mounting", "shift" + Prose.in(unit), "rise" + Prose.in(unit), "turn (°)", "tilt (°)"),
                (layer, fitted) -> {
                    Placement at = layer.sensor().placement(),
                            error =
                                    at.with(fitted.errors().stream()
                                            .mapToDouble(each -> withErrors ? each : 0)
                                            .toArray());
                    return List.of(
                            mounting(at.mounting()),
                            pair(at.shift(), error.shift()),
                            Prose.measured(at.rise(), error.rise()),
                            Prose.measured(DEGREES * at.turn(), DEGREES * error.turn()),
                            tilt(at.tilt(), error.tilt()));
                });
    }

    /** The same, with its pixels and its errors. */
    public List<List<String>> sensors(boolean withErrors) {
        double shown = withErrors ? 1 : 0;
        return table(
                List.of("pitch" + Prose.in(unit), "hot channels", "resolution" + Prose.in(unit), "scattering (mrad)"),
                (layer, fitted) -> {
                    Sensor sensor = layer.sensor();
                    return List.of(
                            sensor.hasPitch() ? own(sensor, sensor.pitch(), Vector2.ZERO) : "none",
                            String.valueOf(sensor.hot().size()),
                            own(
                                    sensor,
                                    sensor.resolution(),
                                    layer.resolutionError().times(shown)),
                            Prose.measured(
                                    sensor.scattering() / GivenThickness.MRAD,
                                    shown * layer.scatteringError() / GivenThickness.MRAD));
                });
    }

    private List<List<String>> table(
            List<String> header, BiFunction<AlignedLayer, FittedPlacement, List<String>> cells) {
        var rows = new ArrayList<List<String>>(
                List.of(Stream.concat(Stream.of("layer"), header.stream()).toList()));
        for (AlignedLayer layer : alignment.layers()) {
            FittedPlacement fitted = layer.fitted();
            Sensor.Role role = layer.sensor().role();
            String name = layer.sensor().id()
                    + (role == Sensor.Role.TRACKING
                            ? ""
                            : " (" + Column.label(role).replace('_', ' ') + ")");
            rows.add(Stream.concat(
                            Stream.of(name),
                            (fitted == null ? Collections.nCopies(header.size(), "") : cells.apply(layer, fitted))
                                    .stream())
                    .toList());
        }
        return rows;
    }

    private static String mounting(Mounting mounting) {
        String turned = mounting.quarterTurns() == 0 ? "" : 90 * mounting.quarterTurns() + "°";
        return mounting.mirrored() ? ("mirrored " + turned).strip() : turned.isEmpty() ? "as given" : turned;
    }

    private String tilt(Vector2 tilt, Vector2 error) {
        return alignment.detector().axes().across() == 1
                ? Prose.measured(DEGREES * tilt.v(), DEGREES * error.v())
                : pair(tilt.times(DEGREES), error.times(DEGREES));
    }

    private String own(Sensor sensor, Vector2 value, Vector2 error) {
        return sensor.face().hasStrips() ? Prose.measured(value.u(), error.u()) : pair(value, error);
    }

    private String pair(Vector2 value, Vector2 error) {
        return Prose.measured(value.u(), error.u())
                + (alignment.detector().axes().across() == 1 ? "" : ", " + Prose.measured(value.v(), error.v()));
    }
}
