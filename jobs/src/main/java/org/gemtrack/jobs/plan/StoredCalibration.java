package org.gemtrack.jobs.plan;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.gemtrack.calibration.ChannelValue;
import org.gemtrack.calibration.ChannelValue.Level;
import org.gemtrack.calibration.Constants;
import org.gemtrack.calibration.Health;
import org.gemtrack.event.Key;
import org.gemtrack.event.Pad;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.side.ChannelFile;
import org.gemtrack.jobs.input.stored.SmallTable;
import org.gemtrack.jobs.input.stored.StoredRow;
import org.gemtrack.jobs.output.Manifest;
import org.gemtrack.jobs.tables.ChannelTables;
import org.gemtrack.jobs.tables.HistoryTables;
import org.gemtrack.spectrum.Drawing;
import org.gemtrack.spectrum.Peak;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/**
 * The constants of an earlier output, or of a table in the SiW-ECAL collaboration's format.
 *
 * @param provenance null for such a table
 */
public record StoredCalibration(
        String name,
        Path path,
        List<ChannelValue> channels,
        Map<SensorId, NavigableMap<Key, Double>> gains,
        @Nullable Provenance provenance) {
    private static final List<String> TEXT_VALUES = List.of("mpv", "empv", "widthmpv", "chi2ndf", "nentries");

    public static StoredCalibration read(Storage storage, String name) {
        Path path = storage.resolve(name);
        try {
            FileSystem files = storage.fileSystem(path);

            if (new File(name).isFile()
                    || (files.exists(path) ? files.getFileStatus(path).isFile() : name.endsWith(".txt"))) {
                return new StoredCalibration(name, path, ofText(storage, name), Map.of(), null);
            }
            JsonNode manifest = Manifest.read(storage, path);
            Provenance provenance = Provenance.read(manifest, path);
            var channels = new ArrayList<ChannelValue>();
            SmallTable.read(storage, path, ChannelTables.TABLE.name())
                    .forEach(row -> channels.add(
                            parse(row, manifest.path("format_version").asInt())));
            var gains = new HashMap<SensorId, NavigableMap<Key, Double>>();
            SmallTable.read(storage, path, HistoryTables.GAINS, new HashMap<>())
                    .forEach(row -> gains.computeIfAbsent(row.sensor(), unused -> new TreeMap<>())
                            .put(row.run("run"), row.number("scale")));
            return new StoredCalibration(name, path, channels, gains, provenance);
        } catch (IOException e) {
            throw new UserError("cannot read %s: %s", name, String.valueOf(e.getMessage()));
        }
    }

    /** In format 1, the error of a borrowed value left out the spread of gains, and dead and noisy channels had values. */
    private static ChannelValue parse(StoredRow row, int format) {
        Pad pad = row.pad();
        Level source = Level.valueOf(String.valueOf(row.get("source")).toUpperCase(Locale.ROOT));
        Health health = Health.valueOf(String.valueOf(row.get("health")).toUpperCase(Locale.ROOT));
        double error = format == 1 && source != Level.own(pad) ? Double.NaN : row.number("mpv_error");
        Peak peak = peak(health.isUsable() ? row.number("mpv") : Double.NaN, error);
        Vector2 place = ChannelTables.place(row);
        SensorId layer = row.sensor();
        return new ChannelValue(
                layer, pad, place, row.count("entries"), peak, source, health, Double.NaN, Drawing.NONE);
    }

    private static List<ChannelValue> ofText(Storage storage, String file) {
        List<ChannelFile.Row> rows = ChannelFile.read(storage, file, Field.ADDRESS, TEXT_VALUES, false)
                .rows();
        if (rows.isEmpty()) {
            throw new UserError("%s holds no constants", file);
        }
        boolean chips = rows.stream().anyMatch(row -> row.pad().chip() != 0),
                channels = rows.stream().anyMatch(row -> row.pad().channel() != 0);
        return rows.stream()
                .map(row -> {
                    var pad = row.pad().keeping(chips, channels);
                    double mpv = row.values().get(0), error = row.values().get(1);
                    Level source = ChannelTables.CODES.entrySet().stream()
                            .filter(code -> code.getValue() == error)
                            .map(Map.Entry::getKey)
                            .findAny()
                            .orElse(Level.own(pad));
                    boolean masked = source == Level.MASKED || mpv <= 0;
                    Peak peak = peak(masked ? Double.NaN : mpv, error > 0 ? error : Double.NaN);
                    long entries = row.values().get(4).longValue();
                    Health health = masked ? Health.MASKED : Health.OK;
                    return new ChannelValue(
                            SensorId.of(row.layer()),
                            pad,
                            null,
                            entries,
                            peak,
                            source,
                            health,
                            Double.NaN,
                            Drawing.NONE);
                })
                .toList();
    }

    private static Peak peak(double mpv, double error) {
        return mpv > 0
                ? new Peak(mpv, error, Double.NaN, Double.NaN, Double.NaN, true, null)
                : Peak.failed(false, "no value");
    }

    /** Returns those of layer, chip and channel that tell the constants apart. */
    public List<Field> fields() {
        return Field.ADDRESS.stream()
                .filter(field -> field == Field.LAYER
                        || channels.stream()
                                .anyMatch(row -> (field == Field.CHIP ? row.chip() : row.channel()) != null))
                .toList();
    }

    /** A text table has chip 0 both for that chip and for none. Beside some fields that tell chips apart, it is that chip. */
    public StoredCalibration beside(Collection<Field> others) {
        return provenance == null && others.contains(Field.CHIP) && fields().equals(List.of(Field.LAYER, Field.CHANNEL))
                ? new StoredCalibration(
                        name, path, channels.stream().map(row -> row.onChip(0)).toList(), gains, null)
                : this;
    }

    /** Refuses an input that they cannot be applied to. */
    public Constants constantsFor(Layout layout) {
        for (Field field :
                Stream.concat(fields().stream(), Stream.of(Field.ENERGY)).toList()) {
            if (!layout.has(field)) {
                throw new UserError(
                        "the constants of %s need each hit's %s, but the input has no such column; if it has another name, set %s",
                        name, field.label(), field.setting());
            }
        }
        Constants constants =
                Constants.of(channels, fields().contains(Field.CHIP), fields().contains(Field.CHANNEL), gains);
        if (constants.values().isEmpty()) {
            throw new UserError("%s has no MIP value for any channel; its report says why", name);
        }
        return constants;
    }

    /** Returns a warning if they were made from other energies than some settings read. */
    public List<String> warningsFor(Map<String, String> spectrumSettings) {
        return Stream.of(Field.ENERGY.setting(), "input.pedestals")
                .flatMap(key -> Stream.ofNullable(provenance)
                        .map(made -> made.settings().get(key))
                        .filter(value -> !Objects.equals(value, spectrumSettings.get(key)))
                        .map(value -> "The constants of " + name + " were made with " + key + " = " + value
                                + ", and this job has " + spectrumSettings.get(key)
                                + ". The MIPs are right only if both give the same energies."))
                .toList();
    }
}
