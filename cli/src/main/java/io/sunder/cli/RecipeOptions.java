package io.sunder.cli;

import io.sunder.audio.InputException;
import io.sunder.io.SampleFormat;
import io.sunder.method.Method;
import io.sunder.method.Setting;
import io.sunder.pipeline.Catalogue;
import io.sunder.run.Recipe;
import io.sunder.run.RunRecord;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.ISetter;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** The flags that say how to separate and what to write. Each setting of each method becomes one of them. */
final class RecipeOptions {
    @Option(
            names = "--method",
            paramLabel = "NAME",
            description = "How to separate; auto by default. 'sunder methods' lists them, and 'sunder methods NAME'"
                    + " the further flags of one.")
    private String method = "auto";

    @Option(names = "--images", description = "Gives each source as every microphone heard it, rather than dry.")
    private boolean images;

    @Option(names = "--residual", description = "Also writes residual.wav: the mixture less the sources' images.")
    private boolean residual;

    @Option(
            names = "--bits",
            paramLabel = "16|24|32",
            description = "Bits per sample; by default 32, in floating point. Where integers would clip, all tracks"
                    + " are lowered by one gain.")
    private String bits = "32";

    @Option(names = "--report", description = "Also writes report.html, to see and hear the result.")
    private boolean report;

    private final Map<String, String> settings = new LinkedHashMap<>();

    /** Returns the methods' settings by their flags. Where methods share a name, they share the flag. */
    static Map<String, Setting<?>> settingFlags() {
        Map<String, Setting<?>> flags = new LinkedHashMap<>();
        for (Method candidate : Catalogue.methods()) {
            for (Setting<?> setting : Catalogue.settings(candidate)) {
                flags.putIfAbsent("--" + setting.name(), setting);
            }
        }
        flags.remove("--" + Recipe.HISTORY); // A flag of separate's own, for every method.
        return flags;
    }

    /** Takes a setting's value, and returns whether it is the first. */
    boolean give(Setting<?> setting, String value) {
        return settings.put(setting.name(), value) == null;
    }

    /** Adds the methods' settings. Help shows only the default method's. */
    void extend(CommandSpec spec) {
        List<Setting<?>> shown = Catalogue.settings(Recipe.methodNamed("auto"));
        for (Setting<?> setting : settingFlags().values()) {
            ISetter setter = new ISetter() {
                @Override
                public <T> T set(T value) {
                    give(setting, value.toString());
                    return value;
                }
            };
            spec.addOption(flag(setting, !shown.contains(setting)).toBuilder()
                    .hasInitialValue(false)
                    .setter(setter)
                    .build());
        }
    }

    static OptionSpec flag(Setting<?> setting, boolean hidden) {
        OptionSpec.Builder flag = OptionSpec.builder("--" + setting.name())
                .hidden(hidden)
                .description(setting.help().replace("%", "%%"));
        return setting.label().isEmpty()
                ? flag.type(boolean.class).build()
                : flag.type(String.class).paramLabel(setting.label()).build();
    }

    Recipe recipe(boolean history) {
        return new Recipe(method, settings, images, residual, format(), report, history);
    }

    private SampleFormat format() {
        for (SampleFormat format : SampleFormat.values()) {
            if (bits.equals(Integer.toString(RunRecord.bits(format)))) {
                return format;
            }
        }
        throw new InputException("'" + bits + "' is no value for --bits; give 16, 24 or 32.");
    }
}
