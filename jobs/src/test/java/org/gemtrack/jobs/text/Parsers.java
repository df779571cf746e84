package org.gemtrack.jobs.text;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.EtaCorrection;
import org.gemtrack.detector.Response;
import org.gemtrack.event.Key;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.jobs.config.CorryvreckanGeometry;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.PixelSettings;
import org.gemtrack.jobs.config.SettingsSource;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.side.ChannelFile;
import org.gemtrack.jobs.input.side.HotChannelFile;
import org.gemtrack.jobs.input.side.PeriodFile;
import org.gemtrack.jobs.input.side.PixelMaskFile;
import org.gemtrack.jobs.input.side.ResponseFile;
import org.gemtrack.jobs.output.KeyPart;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.stats.Vector2;

/** Our own parsers, as a fuzzer calls them. Any bytes must give a result or a {@link UserError}. */
public final class Parsers {
    private static final Axes SPACE = Axes.of(0, 0, 1);
    private static final Storage STORAGE = new Storage();
    private static final Layout LAYOUT = new Layout(
            List.of(new KeyPart("run", Kind.LONG), new KeyPart("event", Kind.LONG)),
            0,
            EnumSet.complementOf(EnumSet.of(Field.TIME)),
            null,
            false,
            1,
            Layout.Places.GIVEN);
    private static final Description LAYERS = new SettingsSource()
            .addText("detector.layers { 0.depth = 0, 1.resolution = 1, 2x.depth = 2 }", name -> "")
            .settings()
            .detector()
            .description(SPACE, Map.of(), null);

    /** A sound input of each. The first byte of a side file chooses its kind. */
    static final Map<String, List<String>> SAMPLES = Map.of(
            "table", List.of("# title\nevent,x,y\n1,0.5,\"2\"\n2,1e3,nan\nTotal,3,4\n", "event; x; y\r\n1; 0,5; 2\r\n"),
            "side",
                    List.of(
                            "0layer chip channel\n1 2 3\n",
                            "1layer chip channel pedestal\n1 2 3 40.5\n",
                            "2layer,chip,channel,x,y,hot_set\n2x,,,0.5,0,1\n",
                            "3"
                                    + ResponseFile.text(
                                            Map.of(
                                                    Key.of(1L),
                                                    Map.of(
                                                            SensorId.of(0),
                                                            Response.PLAIN.with(
                                                                    0,
                                                                    new Response.Axis(
                                                                            EtaCorrection.of(new SplittableRandom(1)
                                                                                    .doubles(500, -0.4, 0.4)
                                                                                    .toArray()),
                                                                            DoubleStream.generate(() -> 0.5)
                                                                                    .limit(Response.Axis.KINDS)
                                                                                    .toArray())))),
                                            SPACE,
                                            Kind.LONG),
                            "4p 1 2\nc 3\nr 4\n"),
            "periods",
                    List.of(
                            "layer,first_run,first_event,last_run,last_event,first_event_error,state,event_offset,hot_set,shift_x,turn,tilt_x,quarter_turns,mirrored,resolution_x,resolution_y\n0,1,,2,50,,on,,,0.5,1,2,1,1,0.1,0.1\n0,2,51,3,,2,out_of_step,1,,,,,,,,\n"),
            "geometry",
                    List.of(
                            "[a]\ntype = \"x\" # c\nnumber_of_pixels = 256, 1\npixel_pitch = 55um,4cm\nposition = 1,2,3mm\norientation = 1deg,0.1,3mrad\norientation_mode = zxz\nrole = \"dut\"\nspatial_resolution = 4um,4um\ntime_offset = 1us\ntime_resolution = 2ns\nmask_file = \"m\"\n[b]\nrole = passive\n[c]\nnumber_of_pixels = 2,2\npixel_pitch = 1,1\nrole = reference\n"));

    private static String chosen = "";
    private static Path file;

    private Parsers() {}

    /** Takes the parser's name, and a folder in which it puts the samples. */
    public static void fuzzerInitialize(String[] arguments) throws IOException {
        chosen = arguments[0];
        file = Path.of(arguments[1] + ".input");
        for (String sample : SAMPLES.get(chosen)) {
            Files.writeString(Path.of(arguments[1], "sample" + sample.hashCode()), sample);
        }
    }

    public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
        accepts(chosen, bytes, file);
    }

    /** Returns false for a refusal. Takes a file that it may write. */
    static boolean accepts(String parser, byte[] bytes, Path scratch) throws IOException {
        try {
            switch (parser) {
                case "table" -> table(bytes);
                case "side" ->
                    side(
                            bytes.length == 0 ? 0 : bytes[0],
                            Files.write(scratch, Arrays.copyOfRange(bytes, Math.min(1, bytes.length), bytes.length))
                                    .toString());
                case "periods" ->
                    new PeriodFile(LAYERS, LAYOUT)
                            .read(STORAGE, Files.write(scratch, bytes).toString(), Map.of());
                default ->
                    new SettingsSource()
                            .addGeometry(new CorryvreckanGeometry(
                                    "a.geo", Lines.text(new ByteArrayInputStream(bytes), "a.geo"), false))
                            .settings()
                            .detector()
                            .description(SPACE, Map.of(), null);
            }
            return true;
        } catch (UserError refusal) {
            return false;
        }
    }

    private static void table(byte[] bytes) throws IOException {
        try (var table = new TextTable(new ByteArrayInputStream(bytes), "a.csv", "x")) {
            while (table.next()) {
                for (int column = 0; column < table.width(); column++) {
                    if (table.header().isEmpty() || !table.header().get(column).equals("event")) {
                        table.number(column);
                    } else {
                        table.whole(column, false);
                    }
                }
            }
        }
    }

    private static void side(int kind, String name) {
        switch (kind) {
            case '0' -> ChannelFile.mask(STORAGE, name, Field.ADDRESS).asMasks();
            case '1' -> ChannelFile.pedestals(STORAGE, name, LAYOUT).asPedestals();
            case '2' -> HotChannelFile.read(STORAGE, name, SPACE, LAYOUT);
            case '3' -> ResponseFile.read(STORAGE, name, SPACE, Kind.LONG, true);
            default ->
                PixelMaskFile.read(
                        name,
                        STORAGE.text(name),
                        new PixelSettings.Matrix(new Vector2(1, 1), new Vector2(64, 64), 0),
                        -1);
        }
    }
}
