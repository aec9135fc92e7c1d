package io.sunder.cli;

import java.util.Map;

/** The library's messages name its own settings and methods, and no flags. This puts the flags that stand for them in their place. */
final class FlagWords {
    private static final Map<String, String> WORDS = Map.ofEntries(
            Map.entry("FilterReader.withPositions", "--positions"),
            Map.entry("FilterReader.withAngle", "--angles"),
            Map.entry("FilterReader.withVariables", "--filter-variable"),
            Map.entry("FilterReader.withAxes", "--filter-axes"),
            Map.entry("FilterReader.withArrayRate", "--filter-rate"),
            Map.entry("; use force to replace it", "; add --force to replace it"),
            Map.entry(" choose another output folder.", " choose another -o."),
            Map.entry(" or ask for images and give ", " or add --images and give "),
            Map.entry(" has no span within the excerpt.", " has no span within --start and --duration."),
            Map.entry("; allow Java more", "; allow more, as in SUNDER_HEAP=8g"),
            Map.entry(", or use fewer threads.", ", or use fewer --threads."),
            Map.entry(" and this file as the labels for all rows.", " and this file as --solos."),
            Map.entry(" programs need 16-bit samples.", " programs need --bits 16."),
            Map.entry("; name a master, such as", "; add --master, such as"),
            Map.entry(
                    "; put sunder-spark on the class path.",
                    "; build it with 'mvn -Pspark package' and set SUNDER_SPARK to the folder spark/target."));

    private FlagWords() {}

    static String in(String message) {
        String worded = message.replaceAll("\\bthe setting (?=[a-z])", "--");
        for (Map.Entry<String, String> words : WORDS.entrySet()) {
            worded = worded.replace(words.getKey(), words.getValue());
        }
        return worded;
    }
}
