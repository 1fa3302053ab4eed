using System.Runtime.Versioning;
using Lisp.Cli;
using static Lisp.Tests.Programs;

namespace Lisp.Tests;

/// <summary>The tool among links, owners, pipes and full disks.</summary>
[Platform("Linux")]
[SupportedOSPlatform("linux")]
internal sealed class FileTests
{
    private const string Linked = """
        mkdir -p store/pkg/src proj
        echo '`(real ,x)' > store/pkg/m.lisp;  echo '`(unrelated)' > proj/m.lisp
        ln -s ../m.lisp store/pkg/src/link.lisp;  ln -s ../store/pkg/src proj/src
        """;

    // Root may do anything, so it gives up those rights to see what a user sees.
    private const string AsUser = """
        if [ "$(id -u)" = 0 ]; then
          dotnet() { setpriv --bounding-set -dac_override,-dac_read_search,-chown,-fowner dotnet "$@"; }
        fi
        """;

    [TestCase("proj/src/link.lisp")]
    [TestCase("proj/src/../m.lisp")]
    public void The_file_that_is_replaced_is_the_one_that_the_system_finds(string path) =>
        Script(
                $"{Linked}\nlispkit read {path}; lispkit expand --in-place {path}; cat store/pkg/m.lisp "
                    + $"proj/m.lisp; readlink proj/src/link.lisp"
            )
            .ShouldBe("`(REAL ,X)\n(list 'real x)\n`(unrelated)\n../m.lisp\n");

    [Test]
    public void A_path_through_a_missing_folder_leads_nowhere() =>
        Script("echo '`a' > a.lisp; lispkit expand --in-place no/../a.lisp; cat a.lisp")
            .ShouldBe("no/../a.lisp: error LK0020: cannot use this file: there is no such file\n`a\n");

    [TestCase("ln a.lisp b.lisp", "it has 2 hard links")]
    [TestCase("chmod 444 a.lisp", "it is read-only")]
    [TestCase("chmod 555 .", "its folder is read-only")]
    public void A_file_that_cannot_be_replaced_whole_is_refused(string setup, string reason) =>
        Script(
                $"{AsUser}\necho '`(,a)' > a.lisp; {setup}; lispkit expand --in-place a.lisp; echo $?; chmod 755 .; "
                    + $"cat a.lisp; ls -A | grep lispkit"
            )
            .ShouldSatisfyAllConditions(said => said.ShouldContain(reason), said => said.ShouldEndWith("\n1\n`(,a)\n"));

    [Test]
    public void The_owner_and_the_mode_are_kept_or_the_file_is()
    {
        Assume.That(Environment.IsPrivilegedProcess, "Only root can make another user's file.");
        const string Setup = "echo '`(,a)' > a.lisp; chown 1234:4321 a.lisp";
        const string Show = "lispkit expand --in-place a.lisp; stat -c '%u:%g %a' a.lisp; cat a.lisp";
        Script($"{Setup}; chmod 4640 a.lisp; {Show}").ShouldBe("1234:4321 4640\n(list a)\n");
        Script($"{AsUser}\n{Setup}; chmod 666 a.lisp; {Show}")
            .ShouldEndWith("its owner and group; expand to another file and copy that over it\n1234:4321 666\n`(,a)\n");
    }

    [TestCase(false)]
    [TestCase(true)]
    public void A_file_that_changed_after_it_was_read_is_refused(bool isRelinked)
    {
        using var folder = new TemporaryFolder();
        string path = folder.Write("a.lisp", "old");
        string link = File.CreateSymbolicLink(Path.Combine(folder.Path, "link"), path).FullName;
        var file = new ReplaceableFile(link);
        if (isRelinked)
            File.Move(folder.Write("b.lisp", "old"), link, overwrite: true);
        else
            File.WriteAllText(path, "new");

        using var ours = new Spool();
        ours.Write("ours"u8.ToArray());
        Should.Throw<IOException>(() => file.Replace(ours)).Message.ShouldBe("it was changed after it was read");
        Directory.GetFiles(folder.Path).Select(File.ReadAllText).ShouldBe(isRelinked ? ["old", "old"] : ["new", "new"]);
    }

    [TestCase("", "mkdir tmp", "0 2 (list a)")]
    [TestCase("(b ,c)", "mkdir tmp", "1 0 (b ,c)")]
    [TestCase("", "true", "1 0 `(,a)")]
    public void A_long_file_is_replaced_whole_or_not_at_all(string end, string setup, string outcome) =>
        Script(
                $"{setup}; (echo '`(,a)'; yes '(f \"{Repeat("text ", 200)}\")' 2> /dev/null "
                    + "| head -n 9000; echo '`(,a)') > a.lisp; "
                    + $"printf '{end}' >> a.lisp; TMPDIR=$PWD/tmp lispkit expand --in-place a.lisp 2> /dev/null; "
                    + "echo $? $(grep -c list a.lisp) \"$(tail -n 1 a.lisp)\" $(ls -A tmp 2> /dev/null | grep tmp)"
            )
            .ShouldBe($"{outcome}\n");

    [TestCase("trap '' XFSZ")]
    [TestCase("true")]
    public void A_write_that_fails_or_is_killed_leaves_the_old_file(string setup) =>
        Script(
                $"yes '`(,a)' | head -n 5000 | tee a.lisp > old; ({setup}; ulimit -c 0 -f 40; "
                    + $"DOTNET_EnableWriteXorExecute=0 lispkit expand --in-place a.lisp) 2> /dev/null || cmp a.lisp "
                    + $"old "
                    + $"&& ls"
            )
            .ShouldEndWith("a.lisp\nold\n");

    [Test]
    public void A_walk_reports_what_it_cannot_enter_and_checks_each_regular_file_once() =>
        Script(
                $"""
                {AsUser}
                mkdir -p src/closed src/sub other
                echo ')' | tee src/a.lisp src/sub/z.lisp src/closed/b.lisp > other/c.lisp
                mkfifo src/p.lisp; ln -s .. src/sub/loop; ln -s sub src/again
                ln -s ../other src/linked; ln -s self.lisp src/self.lisp; ln -s /dev/zero src/zero.lisp
                chmod 0 src/closed; lispkit check src 2> said; echo $?; chmod 755 src/closed
                grep -o '^src[^ ]* error LK....' said
                """
            )
            .ShouldBe("1\nsrc/a.lisp:1:1: error LK0103\nsrc/closed: error LK0020\nsrc/sub/z.lisp:1:1: error LK0103\n");

    [Test]
    public void A_pattern_takes_no_link_to_a_folder_no_pipe_and_no_file_twice() =>
        Script(
                """
                mkdir -p src/sub other; echo '`(,a)' | tee src/sub/z.lisp > other/c.lisp
                mkfifo src/p.lisp; ln -s ../other src/linked; ln -s sub/z.lisp src/again.lisp
                lispkit read 'src/**/*.lisp' 'src/*/*.lisp'
                lispkit expand --in-place 'src/**/*.lisp'; cat src/sub/z.lisp other/c.lisp
                lispkit read 'src/linked/*.lisp'
                """
            )
            .ShouldBe("`(,A)\n(list a)\n`(,a)\n`(,A)\n");

    [Test]
    public void A_name_that_is_not_UTF_8_is_reported_where_it_matters_and_nowhere_else() =>
        Script(
                """
                mkdir src other $'\xff'; echo a | tee t.lisp src/$'\xfe.lisp' > src/$'\xfe.txt'
                lispkit check src; echo $?; lispkit read '*.lisp'; rm -r $'\xff' src/*; lispkit read '*/../t.lisp'
                """
            )
            .ShouldBe(
                "src/\uFFFD.lisp: error LK0020: cannot use this file: its name is not valid UTF-8; rename it\n1\nA\nA\n"
            );

    [Test]
    public void A_pipe_that_is_named_is_read_but_not_replaced() =>
        Script(
                "mkfifo p.lisp; echo '`(,a)' > p.lisp & lispkit expand p.lisp <(echo '`b'); lispkit expand "
                    + "--in-place p.lisp"
            )
            .ShouldBe("(list a)\n'b\np.lisp: error LK0020: cannot use this file: it is no regular file\n");

    [Test]
    public void The_status_does_not_depend_on_standard_error([Values("2>/dev/full", "2>&-")] string redirection) =>
        Script(
                $"lispkit check -e ')' {redirection}; echo $?; lispkit check -e '“a' {redirection}; echo $?; "
                    + $"lispkit nosuch {redirection}; echo $?"
            )
            .ShouldBe("1\n0\n2\n");

    [Test]
    public void Pipes_that_do_not_block_carry_everything()
    {
        Require("perl");
        Script(
                $$"""
                (sleep 1; seq 100000) | perl -MFcntl -e 'fcntl($_, F_SETFL, O_NONBLOCK) for STDIN, STDOUT; exec @ARGV' \
                  dotnet '{{ToolPath}}' read | (sleep 2; wc -l)
                """
            )
            .ShouldBe("100000\n");
    }

    private static string Script(string script)
    {
        using var folder = new TemporaryFolder();
        return Shell(script, folder.Path).Output;
    }
}
