package org.gemtrack.spark;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.commons.lang3.reflect.ConstructorUtils;
import org.apache.commons.lang3.reflect.MethodUtils;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.config.SettingsSource;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Console;
import org.gemtrack.jobs.engine.Engine;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.InputSources;

/** A program's Spark session, as the jobs need it. Nothing is printed, and nothing is set. */
record CallerSession(Session session) {
    interface Work<T> {
        T get() throws IOException;
    }

    CallerSession(SparkSession spark) {
        this(new Session(silence(), new Storage(spark.sessionState().newHadoopConf()), new Engine(spark)));
    }

    private static Console silence() {
        var nowhere = new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8);
        return new Console(InputStream.nullInputStream(), nowhere, nowhere);
    }

    Storage storage() {
        return session.storage();
    }

    Settings settings(String text) {
        return new SettingsSource().addText(text, storage()::settings).settings();
    }

    Input input(Dataset<Row> events, Settings settings) {
        boolean selects =
                settings.input().selectEvents() != null || settings.input().selectHits() != null;
        return new Input(
                session.engine(),
                InputSources.of("dataframe", Map.of("the DataFrame", selects ? lenient(events) : events)),
                settings.input());
    }

    /** Returns the same rows in a copy of their session without ANSI mode, so that a selection gives null where the command's does. */
    @SuppressWarnings("unchecked")
    private static Dataset<Row> lenient(Dataset<Row> events) {
        SparkSession spark = events.sparkSession();
        if (!spark.sessionState().conf().ansiEnabled()) {
            return events;
        }
        // Spark 3.5 and 4 have these in different classes.
        try {
            var copy = (SparkSession) MethodUtils.invokeMethod(spark, "cloneSession");
            copy.conf().set("spark.sql.ansi.enabled", false);
            return ConstructorUtils.invokeConstructor(
                    events.getClass(), copy, events.queryExecution().analyzed(), events.encoder());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("this version of Spark is not supported", e);
        }
    }

    /** Throws only what a caller can name. Spark wraps a task's failure, and throws checked ones undeclared. */
    static <T> T call(Work<T> work) {
        try {
            return work.get();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (Exception e) {
            UserError mistake = ExceptionUtils.throwableOfType(e, UserError.class);
            if (mistake == null) {
                throw e;
            }
            throw new IllegalArgumentException(mistake.getMessage(), e);
        }
    }
}
