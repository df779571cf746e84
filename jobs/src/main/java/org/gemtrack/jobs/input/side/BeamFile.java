package org.gemtrack.jobs.input.side;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.detector.Beam;
import org.gemtrack.detector.Description;
import org.gemtrack.event.Key;
import org.gemtrack.geometry.Axes;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.text.Prose;
import org.gemtrack.stats.Vector2;

/** The text file of each run's beam, with a row for each. */
public final class BeamFile {
    private static final String HEAD = """
            # scattering_factor: how many times the detector's scattering the run's usual particle has.
            # The other columns are the run's own beam.spread, beam.slopes and beam.divergence.
            """;

    private BeamFile() {}

    private static List<String> columns(Axes axes) {
        return Stream.concat(
                        Stream.of("run", "scattering_factor", "spread"),
                        IntStream.range(0, axes.across())
                                .mapToObj(axis -> Field.axis(axes.across(axis)))
                                .flatMap(name -> Stream.of("slope_" + name, "divergence_" + name)))
                .toList();
    }

    public static String text(Map<Key, Beam> runs, Axes axes, Kind runKind) {
        var text = new StringBuilder(HEAD + String.join(",", columns(axes)));
        new TreeMap<>(runs).forEach((run, beam) -> {
            text.append("\n" + SideTable.cell(run.get(0), runKind));
            DoubleStream.of(
                            beam.softness(),
                            beam.spread(),
                            beam.slopes().u(),
                            beam.divergence().u(),
                            beam.slopes().v(),
                            beam.divergence().v())
                    .limit(columns(axes).size() - 1L)
                    .forEach(value -> text.append("," + Prose.exact(value)));
        });
        return text + "\n";
    }

    public static Map<Key, Beam> read(Storage storage, String file, Description description, Kind runKind) {
        Axes axes = description.axes();
        List<String> columns = columns(axes);
        var runs = new TreeMap<Key, Beam>();
        SideTable.read(storage, file, columns, "", row -> {
            Vector2 slopes = Vector2.of(axis -> axis < axes.across() ? row.number(columns.get(3 + 2 * axis)) : 0);
            Vector2 divergence = Vector2.of(axis -> axis < axes.across() ? row.number(columns.get(4 + 2 * axis)) : 1);
            Beam beam = description
                    .beam()
                    .scattering(row.number("scattering_factor"), row.number("spread"))
                    .towards(slopes, divergence);
            if (beam.softness() <= 0 || beam.spread() < 0 || divergence.u() <= 0 || divergence.v() <= 0) {
                throw row.error("a factor and a divergence must be positive, and a spread must not be negative");
            } else if (!beam.equals(
                    runs.computeIfAbsent(new Key(new Object[] {row.keyPart("run", runKind)}), unused -> beam))) {
                throw row.error("an earlier row gives another beam for this run");
            }
        });
        return runs;
    }
}
