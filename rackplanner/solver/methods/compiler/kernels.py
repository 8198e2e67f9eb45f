"""A set of compiled functions, kept in the user's cache folder where that can be written."""

import builtins
import ctypes
import hashlib
import os
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import platformdirs

from rackplanner.solver.methods.compiler.builder import INT, REAL, Pointer
from rackplanner.solver.methods.compiler.functions import module_text, parameters_of
from rackplanner.solver.methods.compiler.records import KernelRecord

BUILT_IN = Path(__file__).with_name("built")  # the desktop app brings its code compiled
_C_TYPES: dict[object, Any] = {INT: ctypes.c_int64, REAL: ctypes.c_double}
_DIGEST = 32
_compiling = threading.Lock()


def cache_folder() -> Path:
    chosen = os.environ.get("RACKPLANNER_CACHE")
    return Path(chosen) if chosen else platformdirs.user_cache_path("rackplanner", appauthor=False)


class Kernel:
    """Functions that are compiled together, and called from Python by their entries.

    Each entry takes a record and numbers, and returns nothing.
    """

    def __init__(self, name: str, *entries: Callable[..., None], is_checked: bool = False) -> None:
        self.name, self.entries, self.is_checked = name, entries, is_checked
        self._functions: dict[object, Any] = {}

    def bound(self, entry: Callable[..., None], state: KernelRecord) -> Callable[..., None]:
        """The compiled `entry`, for this record. It runs without Python's lock."""
        self.load()
        if parameters_of(entry)[0] != Pointer(type(state)):
            raise TypeError(f"{entry.__name__} was not compiled for a {type(state).__name__}")

        # Compiled code holds bare addresses, and the engine owns it: the call keeps both alive.
        def call(*numbers: float) -> None:
            fault = ctypes.c_char_p()
            self._functions[entry](ctypes.byref(fault), state.address(), *numbers)
            if fault.value:
                error, where = fault.value.decode().split(" ", 1)
                raise getattr(builtins, error)(where)

        return call

    def load(self) -> None:
        with _compiling:
            if self._functions:
                return
            library = BUILT_IN / self.library_name
            address_of = self._linked(library) if library.exists() else self._in_memory()
            for entry in self.entries:
                types = (_C_TYPES.get(kind, ctypes.c_void_p) for kind in parameters_of(entry))
                signature = ctypes.CFUNCTYPE(None, ctypes.c_void_p, *types)
                self._functions[entry] = signature(address_of(entry.__name__))

    @property
    def library_name(self) -> str:
        return self.name + {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")

    def object_file(self) -> bytes:
        """The code to link into a library, with which the desktop app needs no LLVM."""
        llvm = _llvm()
        return _compile(llvm, self._text(), _machine(llvm, reloc="pic", codemodel="small"))

    def _linked(self, path: Path) -> Callable[[str], int]:
        library = ctypes.CDLL(str(path))
        return lambda name: ctypes.cast(library[name], ctypes.c_void_p).value or 0

    def _in_memory(self) -> Callable[[str], int]:
        llvm = _llvm()
        try:
            llvm.check_jit_execution()  # unasked, LLVM says nothing and the first call crashes
        except OSError as error:
            raise PermissionError("this computer does not let it run compiled code") from error
        self._engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), _machine(llvm, jit=True))
        self._engine.add_object_file(llvm.ObjectFileRef.from_data(self._code(llvm)))
        self._engine.finalize_object()
        return lambda name: int(self._engine.get_function_address(name))

    def _text(self) -> str:
        return module_text(self.entries, self.is_checked)

    def _code(self, llvm: Any) -> bytes:
        from llvmlite import __version__

        text, machine = self._text(), _machine(llvm, jit=True)
        key = hashlib.sha256(f"{__version__} {machine.triple} {text}".encode())
        name = f"{self.name}-{key.hexdigest()[:16]}.bin"
        for folder in BUILT_IN, cache_folder():
            with suppress(OSError):
                kept = (folder / name).read_bytes()
                if kept[:_DIGEST] == hashlib.sha256(kept[_DIGEST:]).digest():
                    return kept[_DIGEST:]
        code = _compile(llvm, text, machine)
        with suppress(OSError):  # a half-written file fails the digest, and is made again
            cache_folder().mkdir(parents=True, exist_ok=True)
            (cache_folder() / name).write_bytes(hashlib.sha256(code).digest() + code)
        return code


def _compile(llvm: Any, text: str, machine: Any) -> bytes:
    module = llvm.parse_assembly(text)
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    module.verify()
    tuning = llvm.create_pipeline_tuning_options(speed_level=2)
    tuning.loop_unrolling = tuning.loop_vectorization = tuning.slp_vectorization = False
    passes = llvm.create_pass_builder(machine, tuning)
    passes.getModulePassManager().run(module, passes)
    return bytes(machine.emit_object(module))


def _llvm() -> Any:
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    return llvm


def _machine(llvm: Any, **options: object) -> Any:
    """A target for any processor of this family, so that the code can be shipped or shared."""
    return llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(**options)
