package org.gemtrack.jobs.engine;

import java.util.Map;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.gemtrack.jobs.config.UserError;
import org.jspecify.annotations.Nullable;

/** Spark, started only when it is first needed, so that a mistake in the arguments is reported at once. */
public final class Engine implements AutoCloseable {
    private static final Map<String, String> LOCAL = Map.of(
            "spark.driver.host", "127.0.0.1",
            "spark.driver.bindAddress", "127.0.0.1",
            "spark.executor.heartbeatInterval", "2s",
            // Or a task that runs out of memory would end this JVM, before it could say so.
            "spark.executor.killOnFatalError.depth", "0");

    private static final String ZONE = "spark.sql.session.timeZone";
    /** How often a cluster tries a task. Left to itself, local Spark gives up at the first passing fault in storage. */
    private static final int TRIES = 4;

    private final String master;
    private @Nullable JavaSparkContext context;
    private @Nullable SparkSession sql;
    private boolean owned;

    /** Takes the master to use if spark-submit has not given one. */
    public Engine(String master) {
        boolean embeddable = master.matches("local(\\[(\\*|[1-9]\\d*)(,\\d+)?])?|spark://.+:\\d+");
        if (!embeddable && System.getProperty("spark.master") == null) {
            throw new UserError(
                    "--master %s: expected local[*], local[N] or spark://HOST:PORT; for YARN and Kubernetes, use"
                            + " spark-submit",
                    master);
        }
        this.master = master.replaceFirst("^local$", "local[1]").replaceFirst("^(local\\[[^,]*)]", "$1," + TRIES + "]");
    }

    /** Takes a caller's session, which is neither changed nor stopped. */
    public Engine(SparkSession session) {
        master = session.sparkContext().master();
        context = JavaSparkContext.fromSparkContext(session.sparkContext());
        sql = session;
    }

    public JavaSparkContext context() {
        if (context == null) {
            owned = SparkEnv.get() == null;
            context = JavaSparkContext.fromSparkContext(SparkContext.getOrCreate(configuration()));
        }
        return context;
    }

    /** Returns the caller's session, or else one with settings of its own. */
    public SparkSession sql() {
        if (sql == null) {
            context();
            sql = SparkSession.builder().getOrCreate().newSession();
            // A selection that divides by zero, or looks beyond a list's end, fails that row and not the job.
            sql.conf().set("spark.sql.ansi.enabled", false);
            // Or a selection by time would depend on the machine.
            sql.conf().set(ZONE, context().getConf().get(ZONE, "UTC"));
            if (sql.version().startsWith("3.")) {
                // Its fast reader refuses BYTE_STREAM_SPLIT, and the padding in DuckDB's pages.
                sql.conf().set("spark.sql.parquet.enableVectorizedReader", false);
            }
        }
        return sql;
    }

    public int cores() {
        return context().defaultParallelism();
    }

    private SparkConf configuration() {
        var conf = new SparkConf().setIfMissing("spark.app.name", "gemtrack");
        // A site's default may be Kryo, which cannot rebuild records.
        conf.set("spark.serializer", "org.apache.spark.serializer.JavaSerializer");
        if (!conf.contains("spark.master")) {
            conf.setMaster(master).setIfMissing("spark.ui.enabled", "false");
            if (master.startsWith("local")) {
                LOCAL.forEach(conf::setIfMissing);
            } else {
                conf.setJars(JavaSparkContext.jarOfClass(Engine.class));
            }
        }
        return conf;
    }

    /** Stops Spark, unless it was running before. */
    @Override
    public void close() {
        if (context != null && owned) {
            context.stop();
        }
    }
}
