package org.gemtrack.spark;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.apache.commons.lang3.exception.ExceptionUtils;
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
import org.gemtrack.jobs.input.Origin;

/** A program's Spark session, as the jobs need it. Nothing is printed, and nothing is set. */
record Caller(Session session) {
    interface Work<T> {
        T get() throws IOException;
    }

    Caller(SparkSession spark) {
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
        return new SettingsSource().addText(text, storage()::text).settings();
    }

    Input input(Dataset<Row> events, Settings settings) {
        return new Input(session.engine(), Origin.of("dataframe", Map.of("the DataFrame", events)), settings.input());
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
