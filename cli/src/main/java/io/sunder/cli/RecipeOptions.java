package io.sunder.cli;

import io.sunder.audio.InputException;
import io.sunder.audio.SettingInfo;
import io.sunder.io.SampleFormat;
import io.sunder.report.RunRecord;
import io.sunder.run.Recipe;
import io.sunder.separate.Separators;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;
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

    @Option(names = "--mono", description = "Keeps of each source the one microphone that hears it best.")
    private boolean mono;

    @Option(names = "--dry", description = "Gives mono sources with the room taken out, also without filters.")
    private boolean dry;

    @Option(names = "--turns", description = "Also writes who sounds when: turns.txt for Audacity, and turns.rttm.")
    private boolean turns;

    @Option(
            names = "--utterances",
            description =
                    "Also writes each turn as a mono file, utterances/ID.wav, and lists them for Kaldi and lhotse.")
    private boolean utterances;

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

    private final SettingFlags settings = new SettingFlags();

    /** Adds the methods' settings. Where methods share a name, they share the flag. Help shows only the default's. */
    void extend(CommandSpec spec) {
        for (String name : Separators.names()) {
            List<SettingInfo> own = new ArrayList<>(Separators.named(name).settings());
            own.removeIf(setting -> setting.name().equals("history")); // A flag of separate's own, for every method.
            settings.add(spec, own, !name.equals("auto"));
        }
    }

    Recipe recipe() {
        return settings.setOn(Recipe.auto(), Recipe::with)
                .withMethod(method)
                .withImages(images)
                .withResidual(residual)
                .withMono(mono)
                .withDry(dry)
                .withTurns(turns)
                .withUtterances(utterances)
                .withFormat(format())
                .withReport(report);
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
