package org.gemtrack.jobs.cli;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.input.InputSources;
import org.gemtrack.jobs.output.Json;
import org.gemtrack.jobs.single.EventText;
import org.gemtrack.jobs.single.SingleEvent;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "fit",
        footer = "%nExample:%n  gemtrack fit points.txt --shapes line,circle --plot event.html",
        description = "Fits one event, and prints or draws it.")
final class FitCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "FILE",
            arity = "0..1",
            description =
                    "A text file of points, or - for standard input, which is the default. With --event, any input of reconstruct.")
    private String file = "-";

    @Option(
            names = "--event",
            paramLabel = "KEY",
            description = "The event to take, as 17 or run=3,event=17. This starts Spark.")
    private @Nullable String event;

    @Option(
            names = "--columns",
            paramLabel = "LIST",
            split = ",",
            description = "A point file's axes, by name or by number from 1. Default: x, y and z, or else all.")
    private List<String> columns = new ArrayList<>();

    @Option(names = "--json", description = "Print one JSON object, with every column of the tables.")
    private boolean json;

    @Option(
            names = "--plot",
            paramLabel = "FILE.html",
            description = "Also draw the event, as a page that works offline.")
    private @Nullable String plot;

    @Mixin
    private SettingsOptions options = new SettingsOptions();

    @Mixin
    private SourceOptions source = new SourceOptions();

    private final Supplier<Session> sessions;

    FitCommand(Supplier<Session> sessions) {
        this.sessions = sessions;
    }

    @Override
    public Integer call() throws IOException {
        Session session = sessions.get();
        if (plot != null && !plot.matches("(?i).*\\.html?")) {
            throw new UserError(
                    "--plot %s: the name must end in .html, so that no other kind of file is replaced", plot);
        }
        Settings settings = options.source(session, false).settings();
        SingleEvent fitted = fit(session, settings);
        if (settings.seeksField()) {
            session.console()
                    .progress(
                            "The helix's axis: field.direction = %s",
                            String.valueOf(fitted.settings().all().get("field.direction")));
        }
        fitted.remarks().forEach(remark -> session.console().progress("%s", remark));
        if (plot != null) {
            session.storage().write(plot, fitted.page());
            session.console().progress("Drawn in %s", plot);
        }
        if (json) {
            session.console().result("%s", Json.write(fitted.values(), true));
        } else {
            EventText.print(fitted, session.console());
        }
        return 0;
    }

    private SingleEvent fit(Session session, Settings settings) throws IOException {
        if (event != null) {
            if ((file.equals("-") && !source.isGiven()) || !columns.isEmpty()) {
                throw new UserError("--event takes a file or folder, whose columns input.columns names");
            }
            InputSources origin = source.read(file.equals("-") ? List.of() : List.of(file), settings.input(), session);
            return SingleEvent.ofInput(
                    session,
                    settings,
                    origin,
                    file.equals("-") ? origin.sources().get(0).columns().source() : file,
                    event);
        } else if (source.isGiven()) {
            throw new UserError("--format and --table need --event");
        } else if (file.equals("-")) {
            return SingleEvent.ofPoints(session, settings, session.console().in(), "standard input", columns);
        }
        try (InputStream in = session.storage().open(file)) {
            return SingleEvent.ofPoints(session, settings, in, file, columns);
        } catch (IOException e) {
            throw new UserError("cannot read %s as a point file: %s", file, String.valueOf(e.getMessage()));
        }
    }
}
