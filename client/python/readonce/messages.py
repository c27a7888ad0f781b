"""Provides the service's message classes, and their annotations.

They are made from a descriptor set at import. Generated modules would tie the
package to one release of protobuf.
"""

import functools
from importlib import resources
from typing import Any

from google.protobuf import (descriptor_pb2, descriptor_pool, json_format,
                             message_factory)


def _load() -> Any:
    pool = descriptor_pool.DescriptorPool()
    pool.AddSerializedFile(descriptor_pb2.DESCRIPTOR.serialized_pb)
    packed = resources.files(__package__).joinpath("sampler.desc").read_bytes()
    for file in descriptor_pb2.FileDescriptorSet.FromString(packed).file:
        pool.AddSerializedFile(file.SerializeToString())
    return pool


_POOL = _load()
# Protobuf 4.22 replaced the factory by a function.
_CLASS_OF = (getattr(message_factory, "GetMessageClass", None)
             or getattr(message_factory.MessageFactory(_POOL), "GetPrototype"))


@functools.lru_cache(maxsize=None)
def message_class(name: str) -> Any:
    return _CLASS_OF(_POOL.FindMessageTypeByName(f"readonce.v1.{name}"))


def annotation(descriptor: Any, name: str) -> Any:
    """Returns a field's `parameter` or a model's `manual` (options.proto)."""
    extension = _POOL.FindExtensionByName(f"readonce.v1.{name}")
    options = _CLASS_OF(extension.containing_type)
    # Protobuf parses only registered extensions, until its release 5.
    if hasattr(options, "RegisterExtension"):
        _CLASS_OF(extension.message_type)
        options.RegisterExtension(extension)
    return options.FromString(
        descriptor.GetOptions().SerializeToString()).Extensions[extension]


def as_dict(message: Any) -> dict[str, Any]:
    """Converts as Protobuf's JSON does, but keeps zeros and whole numbers."""
    plain = json_format.MessageToDict(message,
                                      preserving_proto_field_name=True)
    for field in message.DESCRIPTOR.fields:
        value = getattr(message, field.name)
        if field.containing_oneof and not message.HasField(field.name):
            continue
        if field.message_type is None and field.enum_type is None:
            scalar = isinstance(value, (int, float, str))
            plain[field.name] = value if scalar else list(value)
        elif hasattr(value, "DESCRIPTOR"):
            plain[field.name] = as_dict(value)
        elif field.message_type is not None:
            plain[field.name] = [as_dict(item) for item in value]
    return plain
