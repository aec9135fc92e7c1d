package io.sunder.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Runs the Java examples of the README and the manual, and parses their calls of the command. */
class ManualTest {
    private static final Pattern BLOCK = Pattern.compile("(?ms)^```(\\w*)\\R(.*?)^```");
    private static final Pattern CALL = Pattern.compile("(?m)^(?:\\$ )?(?:\\./)?sunder ([a-z]+)(.*?)(?: +[#>|].*)?$");
    private static final Pattern WORD = Pattern.compile("\"[^\"]*\"|'[^']*'|\\S+");
    /** What marks a synopsis or a shell variable rather than a call. */
    private static final Pattern PLACEHOLDER = Pattern.compile("\\.\\.\\.|[\\[$]|\\b(DIR|FILE|NAME)\\b");

    /** Each example is a method of this class, in which its own variables hide the two that it may take as given. */
    private static final String FRAME = """
            import io.sunder.audio.*;
            import io.sunder.batch.*;
            import io.sunder.calibrate.*;
            import io.sunder.io.*;
            import io.sunder.room.*;
            import io.sunder.run.*;
            import io.sunder.score.*;
            import io.sunder.separate.*;
            import java.nio.file.*;
            import java.util.*;

            public class Examples {
                final Path folder;
                final Audio mixture;
                final Filters room;

                public Examples(Path folder) {
                    this.folder = folder;
                    mixture = AudioFiles.read(folder.resolve("meeting.wav"));
                    room = FilterFiles.read(List.of(folder.resolve("room")));
                }
            """;

    private record Block(String place, String language, String text) {}

    @TestFactory
    Stream<DynamicTest> javaExamplesRun(@TempDir Path folder) throws IOException, ReflectiveOperationException {
        List<Block> examples = blocks().stream()
                .filter(block -> block.language().equals("java"))
                .toList();
        assertThat(examples).hasSizeGreaterThan(5);
        ExampleFiles.write(folder);
        Object frame = compile(examples, folder).getConstructor(Path.class).newInstance(folder);
        return IntStream.range(0, examples.size())
                .mapToObj(i -> dynamicTest(
                        examples.get(i).place(),
                        () -> frame.getClass().getMethod("example" + i).invoke(frame)));
    }

    @TestFactory
    List<DynamicTest> callsOfTheCommandParse() throws IOException {
        List<DynamicTest> tests = new ArrayList<>();
        for (Block block : blocks()) {
            Matcher call = CALL.matcher(block.text().replaceAll("\\\\\\R\\s*", ""));
            while (call.find()) {
                String command = call.group(1);
                String[] words = WORD.matcher(call.group(2))
                        .results()
                        .map(word -> word.group().replaceAll("^[\"']|[\"']$", ""))
                        .toArray(String[]::new);
                if (!command.equals("help")
                        && !PLACEHOLDER.matcher(call.group(2)).find()) {
                    tests.add(dynamicTest(
                            block.place(), () -> Commands.parser(command).parseArgs(words)));
                }
            }
        }
        assertThat(tests).hasSizeGreaterThan(3);
        return tests;
    }

    private static Class<?> compile(List<Block> examples, Path folder) throws IOException, ClassNotFoundException {
        StringBuilder source = new StringBuilder(FRAME);
        for (int i = 0; i < examples.size(); i++) {
            source.append("public void example" + i + "() throws Exception {\n")
                    .append(examples.get(i)
                            .text()
                            .replaceAll("(?m)^import .*$", "")
                            .replace("Path.of(", "folder.resolve("))
                    .append("}\n");
        }
        Path file = Files.writeString(folder.resolve("Examples.java"), source.append("}"));
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler()
                .run(null, errors, errors, "-proc:none", "-encoding", "UTF-8", file.toString());
        assertThat(status).as(errors.toString(StandardCharsets.UTF_8)).isZero();
        // The loader holds no open file, and the examples load their inner classes through it later.
        return new URLClassLoader(new URL[] {folder.toUri().toURL()}, ManualTest.class.getClassLoader())
                .loadClass("Examples");
    }

    private static List<Block> blocks() throws IOException {
        List<Block> blocks = new ArrayList<>();
        try (Stream<Path> root = Files.list(Path.of(".."));
                Stream<Path> docs = Files.list(Path.of("../docs"))) {
            for (Path page : Stream.concat(root, docs)
                    .filter(path -> path.toString().endsWith(".md"))
                    .sorted()
                    .toList()) {
                String text = Files.readString(page);
                for (Matcher block = BLOCK.matcher(text); block.find(); ) {
                    long line = text.substring(0, block.end(1)).lines().count();
                    blocks.add(new Block(page.getFileName() + ":" + line, block.group(1), block.group(2)));
                }
            }
        }
        return blocks;
    }
}
