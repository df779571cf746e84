package org.gemtrack.jobs.input;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.expressions.AttributeReference;
import org.apache.spark.sql.catalyst.expressions.BoundReference;
import org.apache.spark.sql.catalyst.expressions.ExprId;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.parser.CatalystSqlParser;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Engine;

/** Turns one setting's SQL into a {@link Selection} for each file, whose columns may have types of their own. */
final class SelectionCompiler {
    private final Engine engine;
    private final String setting;
    private final String sql;
    private final boolean byHit;
    private final List<String> names = new ArrayList<>();
    private final Map<StructType, List<List<Expression>>> compiled = new HashMap<>();

    /** Parses the condition, which needs no running Spark. */
    SelectionCompiler(Engine engine, String setting, String sql, boolean byHit) {
        this.engine = engine;
        this.setting = setting;
        this.sql = sql;
        this.byHit = byHit;
        blame(() -> new CatalystSqlParser().parseExpression(sql).references().toList())
                .foreach(name -> names.add(name.name().replace("`", "")));
    }

    Selection compile(Columns file) {
        var schema = new StructType();
        var columns = new ArrayList<InputColumn>();
        for (String name : names.stream()
                .map(name -> name.toLowerCase(Locale.ROOT))
                .distinct()
                .sorted()
                .toList()) {
            InputColumn column = file.find(name)
                    .orElseThrow(() -> file.error(setting + " names \"" + name + "\", which is not a column"));
            DataType type = type(file, column);
            schema = schema.add(name, column.list() && !byHit ? DataTypes.createArrayType(type) : type);
            columns.add(column);
        }
        return new Selection(setting, columns, compiled.computeIfAbsent(schema, this::stages));
    }

    private static DataType type(Columns file, InputColumn column) {
        return switch (column.type()) {
            case INTEGER -> DataTypes.LongType;
            case UNSIGNED -> DataTypes.createDecimalType(20, 0);
            case REAL -> DataTypes.DoubleType;
            case BOOLEAN -> DataTypes.BooleanType;
            case TEXT -> DataTypes.StringType;
            case NULL -> DataTypes.NullType;
            case UNREADABLE -> throw file.wrongType(column, "numbers, flags or text, for a selection");
        };
    }

    private List<List<Expression>> stages(StructType schema) {
        var stages = new ArrayDeque<List<Expression>>();
        for (LogicalPlan plan = blame(() -> optimise(schema));
                !plan.children().isEmpty();
                plan = plan.children().head()) {
            if (!(plan instanceof Project project) || !plan.deterministic()) {
                throw new UserError("%s = %s: a selection must depend on one row alone", setting, sql);
            }
            var inputs = new ArrayList<ExprId>();
            project.child().output().foreach(input -> inputs.add(input.exprId()));
            var stage = new ArrayList<Expression>();
            project.projectList().foreach(named -> stage.add(bind((Expression) named, inputs)));
            stages.addFirst(stage);
        }
        return List.copyOf(stages);
    }

    /** Replaces each name by its place among the inputs. */
    private static Expression bind(Expression expression, List<ExprId> inputs) {
        return expression instanceof AttributeReference name
                ? new BoundReference(inputs.indexOf(name.exprId()), name.dataType(), true)
                : expression.mapChildren(child -> bind(child, inputs));
    }

    private LogicalPlan optimise(StructType schema) {
        SparkSession spark = engine.sql();
        // Flags are booleans in one year's files and integers in the next, and "flag = 1" must suit both.
        spark.conf().set("spark.sql.ansi.enabled", false);
        String quoted = sql;
        for (String name : names) {
            quoted = name.contains(".")
                    ? quoted.replaceAll(
                            "(?<![\\w`])" + Pattern.quote(name) + "\\b", Matcher.quoteReplacement("`" + name + "`"))
                    : quoted;
        }
        var rows = spark.createDataFrame(engine.context().<Row>emptyRDD(), schema);
        rows.where(quoted).schema();
        return rows.selectExpr("coalesce((" + quoted + "\n), false)")
                .queryExecution()
                .optimizedPlan();
    }

    /** Spark throws its checked exceptions undeclared. */
    private <T> T blame(Callable<T> step) {
        try {
            return step.call();
        } catch (AnalysisException e) {
            throw new UserError(
                    "%s = %s: %s",
                    setting,
                    sql,
                    e.getSimpleMessage().strip().lines().findFirst().orElse(""));
        } catch (RuntimeException e) {
            throw e;
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }
}
