using System.IO.Compression;

namespace Lisp.Tests;

/// <summary>Emacs's own files, with Emacs as the judge.</summary>
[Category(LongRun)]
internal sealed class EmacsTests
{
    [Test]
    public void What_is_printed_for_a_file_reads_in_Emacs_as_the_file_does()
    {
        using var folder = new TemporaryFolder();
        string[] files = Unpack("", folder);
        string[] read =
        [
            .. files
                .AsParallel()
                .Where(path =>
                {
                    Outcome outcome = Programs.Lispkit("read", path);
                    File.WriteAllBytes($"{path}.out", outcome.Bytes);
                    TestContext.Out.Write(outcome.Errors);
                    return outcome.Status == 0;
                }),
        ];
        files.Length.ShouldBeGreaterThan(1400);
        read.Length.ShouldBeGreaterThanOrEqualTo(files.Length * 99 / 100);

        // Printed, so that properties, hash tables, NaNs and uninterned symbols are compared too.
        RealLisp
            .Emacs.Run(
                $"""
                (defun forms (path coding)
                  (with-temp-buffer
                    (let ((coding-system-for-read coding)) (insert-file-contents path))
                    (let ((print-circle t) (print-gensym t) (print-escape-nonascii t) all)
                      (condition-case nil (while t (push (prin1-to-string (read (current-buffer))) all))
                        (end-of-file all)))))
                (dolist (path '({string.Join(' ', read.Select(RealLisp.Quote))}))
                  (princ (if (equal (forms path nil) (forms (concat path ".out") 'utf-8-unix)) "." path)))
                """
            )
            .Trim('.')
            .ShouldBeEmpty();
    }

    [Test]
    public void Expanded_files_byte_compile_as_before()
    {
        using TemporaryFolder before = new(),
            after = new();
        Unpack("emacs-lisp", before);
        string[] files = Unpack("emacs-lisp", after);
        int Templates() => files.Sum(path => LispSource.FindTemplates(File.ReadAllText(path), Dialect.EmacsLisp).Count);
        Templates().ShouldBeGreaterThan(1000);
        Programs.Lispkit(["expand", "--in-place", .. files]).Status.ShouldBe(0);
        Templates().ShouldBeLessThan(250);

        string[] reports = [.. new[] { before, after }.AsParallel().AsOrdered().Select(Compile)];
        reports[0].Split(" compiled").Length.ShouldBeGreaterThan(80);
        reports[1].ShouldBe(reports[0]);

        // Each file is compiled with the others' expanded macros. The report has its outcome and its warnings.
        static string Compile(TemporaryFolder folder) =>
            RealLisp.Emacs.Run(
                $"""
                (push "{folder.Path}" load-path)
                (dolist (name '("pcase" "gv" "inline" "cl-macs" "rx" "subr-x" "byte-opt" "bytecomp"))
                  (load (concat name ".el")))
                (setq byte-compile-log-warning-function (lambda (text &rest _) (princ text) (terpri))
                      byte-compile-dest-file-function (lambda (_) "{folder.Path}/out.elc"))
                (dolist (path (directory-files "{folder.Path}" t "\\.el$"))
                  (princ (format "%s %s\n" (file-name-base path) (if (byte-compile-file path) "compiled" "failed"))))
                """
            );
    }

    [TestCase("net")]
    [TestCase("vc")]
    public void Emacs_evaluates_each_template_that_is_rewritten(string subfolder)
    {
        using TemporaryFolder before = new();
        using TemporaryFolder after = new();
        string[] originals = Unpack(subfolder, before);
        string[] files = Unpack(subfolder, after);
        int left = Programs.Lispkit(["expand", "--in-place", .. files]).Errors.Split("LK0602").Length - 1;
        IEnumerable<string> judgements = originals
            .Zip(files)
            .Where(pair => !File.ReadAllBytes(pair.First).SequenceEqual(File.ReadAllBytes(pair.Second)))
            .Select(pair =>
                $"(ignore-errors (load \"{Path.GetFileNameWithoutExtension(pair.First)}\" nil t))"
                + $"(survivors-judge \"{pair.First}\" \"{pair.Second}\")"
            );
        string judge = Path.Combine(Root, "Lisp.Tests", "Conformance", "survivors.el");
        string[] verdicts = RealLisp
            .Emacs.Run($"(load \"{judge}\" nil t) {string.Join('\n', judgements)}")
            .Split('\n', StringSplitOptions.RemoveEmptyEntries);
        verdicts.Length.ShouldBeGreaterThan(2 * left);
        verdicts.ShouldAllBe(verdict => verdict.StartsWith("evaluated ", StringComparison.Ordinal));
    }

    [Test]
    public void The_copyright_command_works_after_expand()
    {
        using var folder = new TemporaryFolder();
        Unpack("emacs-lisp", folder);
        string path = Path.Combine(folder.Path, "copyright.el");
        Programs.Lispkit("expand", "--in-place", path).Status.ShouldBe(0);
        RealLisp
            .Emacs.Run(
                $"""
                (load "{path}" nil t)
                (with-temp-buffer (setq comment-start "#" comment-end "") (copyright "Owner") (princ (buffer-string)))
                """
            )
            .ShouldMatch(@"Copyright \(C\) \d{4} by Owner");
    }

    [Test]
    public void A_file_in_any_coding_system_is_decoded_as_in_Emacs_or_refused()
    {
        using var folder = new TemporaryFolder();

        // Each file has as many of the letters as its coding system can hold.
        RealLisp.Emacs.Run(
            $$"""
            (dolist (coding (coding-system-list))
              (let ((text (seq-filter (lambda (c) (and (not (eq (coding-system-type coding) 'utf-16))
                                                       (ignore-errors (encode-coding-char c coding))))
                                      "a+éжαあ中"))
                    (path (format "{{folder.Path}}/%s" coding)))
                (let ((coding-system-for-write 'binary))
                  (write-region (concat (format "; -*- coding: %s -*-\n" coding)
                                        (encode-coding-string (concat text "\n") coding))
                                nil path nil 'quiet))
                (with-temp-buffer
                  (let ((coding-system-for-read coding)) (insert-file-contents path))
                  (let ((coding-system-for-write 'utf-8-emacs-unix))
                    (write-region nil nil (concat path ".text") nil 'quiet)))))
            """
        );
        (string Name, string? Ours, string Theirs)[] files =
        [
            .. Directory
                .GetFiles(folder.Path, "*.text")
                .Select(path =>
                    (Path.GetFileName(path), DecodeUnlessRefused(path[..^".text".Length]), File.ReadAllText(path))
                ),
        ];
        files.Count(file => file.Ours is not null).ShouldBeGreaterThan(150);
        files
            .Where(file => file.Ours is not null && file.Theirs.StartsWith("; -*-", StringComparison.Ordinal))
            .Where(file => Letters(file.Ours!) != Letters(file.Theirs))
            .ShouldBeEmpty();

        static string Letters(string text) => text.Split('\n', '\r')[1].TrimStart('\uFEFF');

        // A lone surrogate stands for a byte that the reader refuses.
        static string? DecodeUnlessRefused(string path)
        {
            using Stream file = File.OpenRead(path);
            try
            {
                return SourceText.Load(file).Text is var text && text.Any(char.IsSurrogate) ? null : text;
            }
            catch (LispException)
            {
                return null;
            }
        }
    }

    [Test]
    public void Characters_and_strings_have_the_values_that_Emacs_gives_them()
    {
        string[] escapes = [@"\C-", @"\M-", @"\^", @"\S-", @"\s-", @"\H-", @"\A-", ""];
        string[] ends =
            @"a Z ? @ _ % 1 é \n \d \e \s \101 \351 \x41 \xe9 \x0e9 \u00e9 \N{SNOWMAN} \N{U+41} \( \x3fff80".Split(' ');
        string[] bodies =
        [
            .. from first in escapes from second in escapes from end in ends select first + second + end,
        ];
        string[] texts = [.. bodies.Select(body => $"?{body}"), .. bodies.Select(body => $"\"{body}\"")];
        string[] Values(IEnumerable<string> all) =>
            RealLisp.Emacs.Evaluate([
                .. all.Select(text => ($"(let ((x {text})) (if (stringp x) (append x nil) x))", 1)),
            ]);
        string[] theirs = Values(texts);
        foreach (
            (string text, string expected, string actual) in texts.Zip(
                theirs,
                Values(texts.Select(text => Reprint(text, "elisp")))
            )
        )
        {
            if (expected != Cases.Error)
                actual.ShouldBe(expected, text);
        }
    }

    public static string[] Unpack(string subfolder, TemporaryFolder into)
    {
        string lisp = Directory.GetDirectories(Programs.Require("/usr/share/emacs"), "??.*").Max()!;
        string root = Programs.Require(Path.Combine(lisp, "lisp", subfolder));
        return
        [
            .. Directory
                .GetFiles(root, "*.el*", SearchOption.AllDirectories)
                .Where(path => !path.EndsWith(".elc", StringComparison.Ordinal))
                .Select(path =>
                {
                    using var bytes = new MemoryStream();
                    using Stream file = File.OpenRead(path);
                    bool isPacked = path.EndsWith(".gz", StringComparison.Ordinal);
                    (isPacked ? new GZipStream(file, CompressionMode.Decompress) : file).CopyTo(bytes);
                    return into.Write(Path.GetRelativePath(root, isPacked ? path[..^3] : path), bytes.ToArray());
                }),
        ];
    }
}
