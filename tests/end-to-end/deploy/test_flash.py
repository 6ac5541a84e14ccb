"""tinyake flash, against a fake loader. Every call names its port, so no real device is looked for."""
import fcntl
import os
import random
import subprocess
import termios

import images
from fake_loader import DONE, FAILED, MASS_ERASE, PASSWORD, READ, REFUSED, SPEED, WRITE, Loader, Unplugged
from harness import PROGRAM, Case
from images import CODE, LABEL, PROVISION, SEED, VECTORS, at

FILE_SEED = bytes(range(20))


def unerased(memory):
    return {address: byte for address, byte in memory.items() if byte != 0xFF}


def faulty(command, fault, address=None, times=1000):
    """A loader whose reply to a command is `fault` of the right one."""

    class Faulty(Loader):
        left = times

        def reply(self, *asked):
            reply = super().reply(*asked)
            if asked[0] != command or address not in (None, asked[1]) or self.left == 0:
                return reply
            self.left -= 1
            return fault(reply)

    return Faulty()


def unplug(_):
    raise Unplugged


def flip_a_bit(reply):
    return reply[:5] + bytes([reply[5] ^ 4]) + reply[6:]


class FlashCase(Case):
    def flash(self, memory, *options, loader=None, status=0):
        """Returns the loader afterwards, and what was printed."""
        name = self.write("image.hex", images.to_hex(memory) if isinstance(memory, dict) else memory)
        with loader or Loader() as mote:
            done = self.tinyake("flash", name, "--port", mote.port, *options, status=status)
        return mote, done

    def assert_fails(self, loader, message, *options):
        mote, done = self.flash(images.program(), *options, loader=loader, status=1)
        self.assertRegex(done.stderr, message)
        self.assertEqual(done.stdout, "")
        return mote


class Flashing(FlashCase):
    def test_a_foreign_program_replaces_all_of_flash_as_it_is(self):
        memory = {**at(0x4000, random.Random(3).randbytes(0xC000)), **at(SEED, bytes(range(256)))}
        mote, done = self.flash(memory)
        self.assertEqual(mote.flash(), unerased(memory))
        self.assertEqual(done.stderr, "")
        self.assertRegex(done.stdout, "Flashed image.hex .*\n.*reset the mote")

    def test_odd_addresses_and_sizes_are_padded(self):
        memory = {**at(0x4001, b"abcd"), **at(0x4006, b"e"), **at(0x5001, b"f" * 449), **at(0xFFDF, b"g" * 33)}
        self.assertEqual(self.flash(memory)[0].flash(), memory)

    def test_the_first_frames_are_erase_password_chip_id_and_speed(self):
        mote, _ = self.flash(images.program())
        self.assertEqual(mote.frames[0], bytes.fromhex("80 18 04 04 00 FF 06 A5 7D B9"))
        self.assertEqual([command[:3] for command in mote.commands[1:4]],
                         [(PASSWORD, 0xFFE0, 32), (READ, 0x0FF0, 2), (SPEED, 0x87E0, 2)])
        self.assertEqual({command[3] for command in mote.commands[4:]}, {termios.B38400})

    def test_the_vectors_are_written_when_all_else_has_been_read_back(self):
        memory = images.program()
        *before, write, read = self.flash(memory)[0].commands
        self.assertEqual([write[:3], read[:3]], [(WRITE, VECTORS, 32), (READ, VECTORS, 32)])
        unverified = set()
        for command, address, size, _ in before:
            if command == WRITE:
                self.assertLessEqual(address + size, VECTORS)
                unverified |= set(range(address, address + size))
            elif command == READ:
                unverified -= set(range(address, address + size))
        self.assertEqual(unverified, set())

    def test_every_flash_installs_a_seed_of_its_own(self):
        memory = images.provisioned(7, 15, FILE_SEED)
        later_boot = at(SEED + 128, images.seed_record(FILE_SEED, boots=5))
        seeds = {FILE_SEED}
        for image in (memory, memory, {**memory, **later_boot}):
            mote, done = self.flash(image)
            seed = bytes(mote.memory[SEED + 4 : SEED + 24])
            self.assertEqual(mote.flash(), unerased({**memory, **at(SEED, images.seed_record(seed))}))
            self.assertEqual(self.read("image.hex").decode(), images.to_hex(image))
            self.assertIn("node 7 (channel 15", done.stdout)
            seeds.add(seed)
        self.assertEqual(len(seeds), 4)

    def test_what_will_not_work_is_flashed_with_a_warning(self):
        for memory, warning in ((images.firmware(), "not provisioned"), (at(CODE, b"code"), "no reset vector")):
            mote, done = self.flash(memory)
            self.assertEqual(mote.flash(), unerased(memory))
            self.assertRegex(done.stderr, f"image.hex: warning: .*{warning}")

    def test_a_bad_file_is_refused_before_the_mote_is_touched(self):
        sound = images.provisioned(7, 15, FILE_SEED)
        for memory, cause in (
            (images.to_hex(sound).removesuffix(images.record(1)), r"image.hex:\d+: there is no end record"),
            ({**sound, 0x1100: 0}, "image.hex:3: address 0x1100 is outside"),
            ({**sound, LABEL + 8: 3}, "format is 3.*newer tinyake"),
            (images.provisioned(7, 15, FILE_SEED, format=2), "provision record is damaged"),
            ({**sound, PROVISION + 3000: 0}, "provision record is damaged"),
            ({**images.firmware(), PROVISION: 7}, "provision record is damaged"),
        ):
            mote, done = self.flash(memory, status=2)
            self.assertRegex(done.stderr, cause)
            self.assertEqual(mote.bytes_received, 0)

    def test_a_terminal_gets_a_progress_bar(self):
        name = self.write("image.hex", images.to_hex(images.program()))
        screen, terminal = os.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        with Loader() as mote:
            subprocess.run([PROGRAM, "flash", name, "--port", mote.port], cwd=self.folder, stdout=subprocess.DEVNULL,
                           stderr=terminal, check=True, timeout=60)
        os.set_blocking(screen, False)
        self.assertRegex(os.read(screen, 4096), rb"\[-+\] 0/8 blocks")


class Ports(FlashCase):
    def test_what_is_no_port_is_refused_and_left_alone(self):
        name = self.write("image.hex", images.to_hex(images.program()))
        self.assertIn("ftdi_sio", self.tinyake("flash", name, "--port", "absent", status=1).stderr)
        for port in (self.write("notes", "mine"), "."):
            self.assertIn("not a serial port", self.tinyake("flash", name, "--port", port, status=2).stderr)
        self.assertEqual(self.read("notes"), b"mine")

    def test_a_port_in_use_is_left_alone(self):
        mote = Loader()
        fcntl.flock(mote.slave, fcntl.LOCK_EX)
        self.assertEqual(self.assert_fails(mote, "another program has .* close it").bytes_received, 0)

    def test_the_port_is_locked_meanwhile_and_left_as_it_was_found(self):
        class Rival(Loader):
            def erase(self):
                super().erase()
                try:
                    fcntl.flock(self.slave, fcntl.LOCK_SH | fcntl.LOCK_NB)
                except BlockingIOError:
                    self.kept_out = True

        name = self.write("image.hex", images.to_hex(images.program()))
        with Rival() as mote:
            found = termios.tcgetattr(mote.slave)
            self.tinyake("flash", name, "--port", mote.port)
            self.assertEqual(termios.tcgetattr(mote.slave), found)
        self.assertTrue(mote.kept_out)


class Speeds(FlashCase):
    def assert_flashed_slowly(self, loader, *options):
        mote, done = self.flash(images.program(), *options, loader=loader)
        self.assertEqual(mote.flash(), unerased(images.program()))
        self.assertEqual(mote.commands[-1][3], termios.B9600)
        return [command[0] for command in mote.commands], done.stderr

    def test_slow_never_asks_for_another_speed(self):
        self.assertNotIn(SPEED, self.assert_flashed_slowly(Loader(), "--slow")[0])

    def test_a_loader_that_declines_the_higher_speed_is_flashed_at_the_lower(self):
        class Old(Loader):
            def reply(self, command, *rest):
                return REFUSED if command == SPEED else super().reply(command, *rest)

        commands, errors = self.assert_flashed_slowly(Old())
        self.assertEqual((commands.count(MASS_ERASE), errors), (1, ""))

    def test_trouble_at_the_higher_speed_starts_everything_again_at_the_lower(self):
        class Marginal(Loader):
            def synchronize(self, byte):
                if self.speed != self.host_speed() == termios.B9600:
                    self.enter()  # stands for the reset, which a pseudo-terminal cannot carry
                return b"\xf8" if self.speed == termios.B38400 and len(self.commands) > 5 else DONE

        commands, errors = self.assert_flashed_slowly(Marginal())
        self.assertEqual((commands.count(MASS_ERASE), commands.count(SPEED)), (2, 1))
        self.assertIn("starting again at 9600", errors)

    def test_a_bridge_that_cannot_follow_is_told_of_slow(self):
        class Bridge(Loader):
            def synchronize(self, byte):
                return DONE if self.speed == termios.B9600 else b"\x00"

        self.assert_fails(Bridge(), "needs --slow.*has been erased")


class Faults(FlashCase):
    def assert_fails_without_vectors(self, loader, message, *options):
        mote = self.assert_fails(loader, f"{message}.*has been erased", *options)
        self.assertEqual(mote.memory[VECTORS:], b"\xff" * 32)

    def test_no_answer(self):
        class Deaf(Loader):
            def synchronize(self, byte):
                return b""

        mote = self.assert_fails(Deaf(), "no answer from the bootstrap loader.*no modem lines[^.]*$")
        self.assertEqual(mote.bytes_received, 3)

    def test_stray_bytes(self):
        class Chatty(Loader):
            def synchronize(self, byte):
                return b"hello\n"

        self.assert_fails(Chatty(), "stray bytes.*close any other program")

    def test_an_erase_that_fails_or_does_not_take(self):
        class Unerasable(Loader):
            def erase(self):
                pass

        class Discreet(Unerasable):
            def reply(self, command, *rest):
                reply = super().reply(command, *rest)
                return DONE if command == PASSWORD else reply

        self.assert_fails(faulty(MASS_ERASE, lambda _: FAILED), "reported a failure while erasing; try")
        for loader in (Unerasable(), Discreet()):
            self.assert_fails(loader, "refused .* password .* the erase did not take")

    def test_a_seed_that_outlives_the_erase(self):
        class Retentive(Loader):
            def erase(self):
                super().erase()
                self.memory[0x1090] = 0x3C

        self.assert_fails_without_vectors(Retentive(), "differs from the image at 0x1090")

    def test_another_chip(self):
        mote = Loader()
        mote.memory[0x0FF0:0x0FF2] = b"\xf2\x6f"
        self.assertEqual(self.assert_fails(mote, "id F26F.* F16C; choose the right board").flash(), {})

    def test_passing_noise_is_overcome(self):
        for loader in (faulty(WRITE, lambda _: REFUSED, times=2), faulty(READ, flip_a_bit, CODE, times=2)):
            mote, done = self.flash(images.program(), loader=loader)
            self.assertEqual((mote.flash(), done.stderr), (unerased(images.program()), ""))

    def test_refusals_and_corrupt_replies(self):
        for command, fault, message in (
            (WRITE, lambda _: REFUSED, "refused the command while writing 0x54CA; try"),
            (WRITE, lambda _: b"\x91", "corrupt reply while writing 0x54CA; check"),
            (READ, flip_a_bit, "corrupt reply while reading back 0x54CA; check"),
            (READ, lambda reply: b"\x80\x00\xfe\xfe" + reply * 2, "corrupt reply"),
            (READ, lambda _: DONE, "corrupt reply"),
        ):
            self.assert_fails_without_vectors(faulty(command, fault, CODE), message, "--slow")

    def test_vectors_that_are_in_doubt_are_erased_again(self):
        self.assert_fails_without_vectors(faulty(WRITE, lambda _: REFUSED, VECTORS), "while writing 0xFFE0", "--slow")

    def test_time_outs(self):
        self.assert_fails_without_vectors(faulty(WRITE, lambda _: b""), "did not reply in time while writing", "--slow")
        self.assert_fails_without_vectors(faulty(READ, lambda reply: reply[:50], CODE), "in time while reading", "--slow")

    def test_unplugging(self):
        self.assert_fails_without_vectors(faulty(WRITE, unplug, CODE + 224), "unplugged while writing 0x55AA; plug")

    def test_a_bad_read_back(self):
        class Worn(Loader):
            def write(self, start, data):
                super().write(start, data)
                if start <= self.stuck < start + len(data):
                    self.memory[self.stuck] ^= 1

        for address in (CODE, CODE + 599, 0xFFFF):
            mote = Worn()
            mote.stuck = address
            self.assert_fails_without_vectors(mote, f"differs from the image at 0x{address:04X}; try")
